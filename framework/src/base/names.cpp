#include "base/names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace duelfield {
namespace {

/// Longer texts are no slips of the finger, and would make the comparison slow.
constexpr std::size_t kLongestName = 64;
constexpr std::size_t kMostNamesListed = 30;

char plain(char c) {
  if (c == '-' || c == ' ') {
    return '_';
  }
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// Insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return plain(a[i]) == plain(b[j]); };
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view typed,
                                        const std::vector<std::string>& valid) {
  std::optional<std::string> nearest;
  std::size_t least = kLongestName;
  for (const std::string& name : valid) {
    if (std::max(name.size(), typed.size()) > kLongestName) {
      continue;
    }
    const std::size_t distance = edit_distance(typed, name);
    const bool is_slip = distance <= (std::max(typed.size(), name.size()) + 1) / 3;
    const bool is_start = typed.size() >= 3 && name.starts_with(typed);
    if ((is_slip || is_start) && distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string unknown_name(std::string_view kind, std::string_view typed,
                         const std::vector<std::string>& valid) {
  const std::string start = fmt::format("unknown {} '{}'", kind, typed);
  if (const auto nearest = nearest_name(typed, valid)) {
    return fmt::format("{}; did you mean '{}'?", start, *nearest);
  }
  if (valid.empty()) {
    return start + "; there are none to choose from";
  }
  std::vector<std::string> listed = valid;
  if (listed.size() > kMostNamesListed) {
    listed.resize(kMostNamesListed);
    listed.emplace_back("...");
  }
  return fmt::format("{}; choose from {}", start, joined(listed));
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    text.append(i == 0 ? "" : separator).append(parts[i]);
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace duelfield
