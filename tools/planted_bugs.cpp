// Bugs that the static analyzer must report, each on the line that names its check. tools/analyze
// and tools/lint start with this file. It is part of no program.

#include <memory>
#include <string>
#include <vector>

int null_dereference(std::vector<int>& values) {
  const int* first = nullptr;
  values.push_back(1);
  if (values.size() > 3) first = values.data();
  return *first;  // finds core.NullDereference
}

int division_by_zero(int total, int count) {
  if (count == 0) ++total;
  return total / count;  // finds core.DivideZero
}

int use_after_free() {
  auto owner = std::make_unique<int>(1);
  const int* value = owner.get();
  owner.reset();
  return *value;  // finds cplusplus.NewDelete
}

size_t use_after_move(std::string text, std::string& kept) {
  kept = std::move(text);
  return text.size();  // finds cplusplus.Move
}

int leak() {
  const int* value = new int(1);
  return *value;  // finds cplusplus.NewDeleteLeaks
}

int uninitialised_read(bool known) {
  int value;
  if (known) value = 1;
  return value;  // finds core.uninitialized.UndefReturn
}
