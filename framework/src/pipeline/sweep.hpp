// A sweep is a product of axes. An axis moves one key, or several in step. Jobs are numbered with
// the first axis slowest, and are made from their number on demand.
#pragma once

#include <cstddef>
#include <duelfield/value.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace duelfield {

/// Every job has a folder of its own, and file systems and reports suffer well before ten times
/// this.
inline constexpr std::size_t kMaximumJobs = 100'000;

struct SweptKey {
  std::string key;
  std::vector<Value> values;
  std::vector<Value> labels;  ///< What tables show: each value, or its name.
};

struct Sweep {
  std::vector<std::vector<SweptKey>> axes;

  std::size_t size() const;
  std::vector<std::string> keys() const;
  std::vector<Value> labels(std::size_t job) const;
  /// As "game.troops=[10,8] seed=2". A long value appears as its position, "#3".
  std::string name(std::size_t job) const;
  /// Sets the job's values in a config: all of them, or those inside the key `outer`.
  void apply(std::size_t job, Value& document, std::string_view outer = "") const;
};

/// Reads a config's `sweep` and `repetitions`. Throws InputError, with keys of the config, and
/// before expanding anything if there would be more than kMaximumJobs.
Sweep read_sweep(const Value& document);

/// Carries out `sweep.KEY=value` on a config. The key, which may hold dots itself, names an entry
/// of the sweep, a part of one such as a range's `to`, or else a new entry. Null removes it.
void override_sweep(Value& document, const std::string& key, const Value& value);

/// The keys and labels alone, as a run folder stores them, and back.
Value sweep_labels(const Sweep& sweep);
Sweep sweep_from_labels(const Value& stored);

/// With `a[1]` written as `a.1`, so that keys can be compared.
std::string dotted(std::string_view key);

/// As `game.troops[1]` lies inside `game.troops`, and inside `game`.
bool lies_inside(std::string_view key, std::string_view outer);

}  // namespace duelfield
