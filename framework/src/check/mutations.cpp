#include "check/mutations.hpp"

namespace duelfield::check {
namespace {

constexpr const char* kStrayWord = "no such thing";

Value with_item(const Value& container, std::size_t position, Value item) {
  if (container.is_map()) {
    Value changed = container;
    changed.set(container.keys()[position], std::move(item));
    return changed;
  }
  std::vector<Value> items = container.items();
  items[position] = std::move(item);
  return Value::list(std::move(items));
}

std::vector<Mutant> scalar_mutants(const Value& scalar) {
  std::vector<Mutant> mutants = {{kStrayWord, true}, {Value::list()}};
  if (scalar.is_number()) {
    const double number = scalar.number();
    mutants.push_back({number + 0.25, scalar.is_integer()});
    for (const double other : {number + 1, number - 1, -1.0, 2 * number + 7, 1000.0}) {
      mutants.push_back({other});
    }
  }
  return mutants;
}

std::vector<Mutant> list_mutants(const Value& list, Subject& subject) {
  Value longer = list;
  longer.push_back(kStrayWord);
  std::vector<Mutant> mutants = {{longer, true}, {Value::list()}};
  if (list.size() > 0) {
    const std::size_t i = subject.random_below(list.size());
    const std::size_t j = subject.random_below(list.size());
    Value repeated = list;
    repeated.push_back(list[i]);
    mutants.push_back({repeated});
    mutants.push_back({Value::list({list.begin(), list.end() - 1})});
    mutants.push_back({with_item(list, i, list[j])});
    mutants.push_back({with_item(with_item(list, i, list[j]), j, list[i])});
  }
  return mutants;
}

}  // namespace

std::vector<Mutant> mutants_of(const Value& written, Subject& subject) {
  if (!written.is_list() && !written.is_map()) {
    return scalar_mutants(written);
  }
  std::vector<Mutant> mutants;
  if (written.is_list()) {
    mutants = list_mutants(written, subject);
  }
  if (written.size() > 0) {
    const std::size_t position = subject.random_below(written.size());
    for (const Mutant& inner : mutants_of(written[position], subject)) {
      // A map may hold items for people only, such as a route's length, which reading ignores.
      mutants.push_back(
          {with_item(written, position, inner.written), inner.must_differ && written.is_list()});
    }
  }
  return mutants;
}

}  // namespace duelfield::check
