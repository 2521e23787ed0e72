#pragma once

#include <cstddef>
#include <duelfield/kit/names.hpp>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace duelfield::kit::detail {

/// The names under which an action that lists items is written and read.
class ItemNames {
 public:
  /// A name that is taken already gains a number, as "Main St (2)".
  explicit ItemNames(std::vector<std::string> names)
      : names_(made_distinct(std::move(names))), index_(names_) {}

  std::size_t size() const { return names_.size(); }
  const std::string& operator[](std::size_t item) const { return names_[item]; }

  Value write(const Action& items) const {
    Value written = Value::list();
    for (const double item : items) {
      written.push_back(names_[static_cast<std::size_t>(item)]);
    }
    return written;
  }

  /// A name or an index.
  std::size_t read(const Value& written) const { return index_.read(written); }

 private:
  static std::vector<std::string> made_distinct(std::vector<std::string> names) {
    std::unordered_map<std::string, std::size_t> uses;
    for (std::string& name : names) {
      for (const std::string given = name; !uses.emplace(name, 1).second;) {
        name = given + " (" + std::to_string(++uses[given]) + ")";
      }
    }
    return names;
  }

  std::vector<std::string> names_;
  NameIndex index_;
};

/// For an action that lists its coordinates.
inline SparseVector indicator(const Action& items) {
  SparseVector embedding;
  for (const double item : items) {
    embedding.push_back({static_cast<std::size_t>(item), 1});
  }
  return embedding;
}

}  // namespace duelfield::kit::detail
