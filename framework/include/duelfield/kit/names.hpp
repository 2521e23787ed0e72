// The names of a game's items, which users may give in place of indices.
#pragma once

#include <algorithm>
#include <cstddef>
#include <duelfield/plugin.hpp>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace duelfield::kit {

/// `key[position]`, the path of one item of a parameter.
inline std::string item_key(const std::string& key, std::size_t position) {
  return key + "[" + std::to_string(position) + "]";
}

/// `noun` 0, `noun` 1, ...
inline std::vector<std::string> numbered(const std::string& noun, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < count; ++i) {
    names.push_back(noun + " " + std::to_string(i));
  }
  return names;
}

/// The `count` distinct names under `key`, or numbered ones if there is no such key.
inline std::vector<std::string> read_names(const Value& parameters, const std::string& key,
                                           std::size_t count, const std::string& noun) {
  if (!parameters.contains(key)) {
    return numbered(noun, count);
  }
  std::vector<std::string> names = parameters[key].texts();
  if (names.size() != count) {
    throw InputError(key, "needs one name per " + noun + ", which is " + std::to_string(count) +
                              ", but has " + std::to_string(names.size()));
  }
  std::unordered_set<std::string> seen;
  for (std::size_t i = 0; i < count; ++i) {
    if (!seen.insert(names[i]).second) {
      throw InputError(item_key(key, i), "the name '" + names[i] + "' is used twice");
    }
  }
  return names;
}

/// Reads the items of actions in constant time. A number is always an index, and a text is a name.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names) : count_(names.size()) {
    indices_.reserve(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      indices_.emplace(names[i], i);
    }
  }

  std::size_t read(const Value& written) const {
    if (!written.is_text()) {
      return written.index(count_);
    }
    const auto found = indices_.find(written.spelling());
    if (found == indices_.end()) {
      throw InputError(written.brief() + " is neither an index nor a known name");
    }
    return found->second;
  }

 private:
  std::size_t count_;
  std::unordered_map<std::string, std::size_t> indices_;
};

/// One reading among a few names. For many of either, keep a NameIndex.
inline std::size_t read_index(const Value& written, const std::vector<std::string>& names) {
  return NameIndex(names).read(written);
}

/// Throws unless `written` is a list of `count` items, which the message calls `plural`.
inline void expect_list(const Value& written, std::size_t count, const std::string& plural) {
  if (!written.is_list() || written.size() != count) {
    throw InputError("expected a list of " + std::to_string(count) + " " + plural + ", got " +
                     written.brief());
  }
}

inline std::string joined(const std::vector<std::string>& texts, const std::string& separator) {
  std::string result;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    result += (i == 0 ? "" : separator) + texts[i];
  }
  return result;
}

}  // namespace duelfield::kit
