#include "core/base/version.h"

namespace lowlink {

const char* version() {
  return LOWLINK_VERSION;
}

}  // namespace lowlink
