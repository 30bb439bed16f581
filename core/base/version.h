#pragma once

namespace lowlink {

const char* version();

}  // namespace lowlink
