#include "documents/generators.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "base/names.hpp"
#include "base/random.hpp"
#include "documents/section.hpp"

namespace duelfield {
namespace {

/// Numbers drawn for one game: the same order as a config may hold when written out.
constexpr double kMaximumDraws = 2'000'000;
/// Each pair of nodes costs a draw, however sparse the graph.
constexpr double kMaximumNodes = 10'000;
/// Whole numbers are exact up to here, and so is the width of their interval.
constexpr double kLargestBound = 1e15;

std::vector<Parameter> with_interval(std::vector<Parameter> parameters) {
  for (auto [name, fallback] : {std::pair{"low", "0"}, std::pair{"high", "1"}}) {
    parameters.push_back(Parameter::number(name, "An end of the interval.")
                             .at_least(-kLargestBound)
                             .at_most(kLargestBound)
                             .by_default(fallback));
  }
  parameters.push_back(Parameter::boolean("whole", "Whole numbers only.").by_default("false"));
  return parameters;
}

std::vector<Parameter> with_size(std::vector<Parameter> parameters) {
  parameters.push_back(Parameter::integer("size", "How many numbers.").at_least(1).required());
  parameters.push_back(Parameter::boolean("by_node", "A map from 0, 1, ... in place of a list.")
                           .by_default("false"));
  return parameters;
}

class Generator {
 public:
  Generator(const std::string& key, std::int64_t seed, double& draws)
      : key_(key), random_(static_cast<std::uint64_t>(seed), key), draws_(draws) {}

  Value expand(Value given) {
    const std::string kind = given["random"].text();
    given.erase("random");
    if (kind == "uniform") {
      return uniform(given);
    }
    if (kind == "zipf") {
      return zipf(given);
    }
    if (kind == "graph") {
      return graph(given);
    }
    throw InputError(key_ + ".random",
                     unknown_name("generator", kind, {"uniform", "zipf", "graph"}));
  }

 private:
  struct Interval {
    double low;
    double high;
    bool whole;
  };

  void reserve(double count) {
    draws_ += count;
    if (draws_ > kMaximumDraws) {
      throw InputError(key_, fmt::format("would draw about {:.0f} numbers; the limit is {:.0f}",
                                         draws_, kMaximumDraws));
    }
  }

  Interval read_interval(const Value& settings) const {
    Interval interval{settings["low"].number(), settings["high"].number(),
                      settings["whole"].boolean()};
    if (interval.whole) {
      interval = {std::ceil(interval.low), std::floor(interval.high), true};
    }
    if (interval.low > interval.high) {
      throw InputError(key_, fmt::format("no {}number lies between low, {}, and high, {}",
                                         interval.whole ? "whole " : "", settings["low"].text(),
                                         settings["high"].text()));
    }
    return interval;
  }

  double draw(const Interval& interval) {
    const double width = interval.high - interval.low;
    if (interval.whole) {
      return interval.low +
             static_cast<double>(random_.below(static_cast<std::uint64_t>(width) + 1));
    }
    // Fused explicitly, since some compilers would fuse it anyway and others would not.
    return std::fma(width, random_.fraction(), interval.low);
  }

  static Value shaped(const std::vector<double>& numbers, const Value& settings) {
    if (!settings["by_node"].boolean()) {
      return numbers;
    }
    Value map = Value::map();
    for (const double number : numbers) {
      map.append(std::to_string(map.size()), number);
    }
    return map;
  }

  std::vector<double> room_for(const Value& settings) {
    reserve(settings["size"].number());
    return std::vector<double>(static_cast<std::size_t>(settings["size"].integer()));
  }

  Value uniform(const Value& given) {
    const Value settings = read_section(key_, given, with_size(with_interval({})));
    const Interval interval = read_interval(settings);
    std::vector<double> numbers = room_for(settings);
    for (double& number : numbers) {
      number = draw(interval);
    }
    return shaped(numbers, settings);
  }

  Value zipf(const Value& given) {
    const Value settings = read_section(
        key_, given,
        with_size({Parameter::number("exponent", "Of the rank.").at_least(0).by_default("1"),
                   Parameter::boolean("shuffle", "In random order.").by_default("true")}));
    const double exponent = settings["exponent"].number();
    std::vector<double> numbers = room_for(settings);
    for (std::size_t rank = 1; rank <= numbers.size(); ++rank) {
      numbers[rank - 1] = 1 / std::pow(static_cast<double>(rank), exponent);
    }
    if (settings["shuffle"].boolean()) {
      random_.shuffle(numbers);
    }
    return shaped(numbers, settings);
  }

  /// Each edge independently, on top of a random matching that covers as many nodes as it can.
  Value graph(const Value& given) {
    const Value settings = read_section(
        key_, given,
        with_interval(
            {Parameter::integer("nodes", "How many.").at_least(2).at_most(kMaximumNodes).required(),
             Parameter::number("density", "Each edge's probability.")
                 .at_least(0)
                 .at_most(1)
                 .by_default("1")}));
    const Interval interval = read_interval(settings);
    const double density = settings["density"].number();
    const auto nodes = static_cast<std::size_t>(settings["nodes"].integer());
    constexpr double kNumbersPerEdge = 3;
    reserve(kNumbersPerEdge * density * static_cast<double>(nodes * (nodes - 1)) / 2);

    std::vector<std::size_t> place(nodes);
    std::iota(place.begin(), place.end(), 0);
    random_.shuffle(place);
    Value edges = Value::list();
    for (std::size_t u = 0; u < nodes; ++u) {
      for (std::size_t v = u + 1; v < nodes; ++v) {
        const bool matched = (place[u] ^ 1U) == place[v];
        if (random_.fraction() < density || matched) {
          edges.push_back(Value::list({u, v, draw(interval)}));
        }
      }
    }
    return edges;
  }

  std::string key_;
  Random random_;
  double& draws_;
};

struct Expansion {
  std::int64_t seed = 0;
  double draws = 0;
  std::vector<Fault> faults;

  Value expand(const Value& value, const std::string& key) {
    Value result = value.is_map() ? Value::map() : Value::list();
    result.set_line(value.line());
    if (const Value* kind = value.find("random"); kind != nullptr && kind->is_text()) {
      collect_faults(faults, [&] { result = Generator(key, seed, draws).expand(value); });
      result.set_line(value.line());
      return result;
    }
    for (std::size_t i = 0; i < value.size(); ++i) {
      Value item = value[i];
      if (item.size() > 0) {
        item = expand(item,
                      value.is_map() ? key + "." + value.keys()[i] : fmt::format("{}[{}]", key, i));
      }
      if (value.is_map()) {
        result.append(value.keys()[i], std::move(item));
      } else {
        result.push_back(std::move(item));
      }
    }
    return result;
  }
};

}  // namespace

std::int64_t read_seed(const Value& document) {
  const Value* seed = document.find("seed");
  if (seed == nullptr) {
    return 0;
  }
  if (!seed->is_integer() || seed->integer() < 0 || seed->integer() > kMaximumSeed) {
    throw InputError("seed", fmt::format("expected a whole number from 0 to {}, got {}",
                                         kMaximumSeed, seed->brief()));
  }
  return seed->integer();
}

Value with_generators_expanded(Value document) {
  Expansion expansion{read_seed(document), 0, {}};
  if (const Value* game = document.find("game"); game != nullptr && game->is_map()) {
    document.set("game", expansion.expand(*game, "game"));
  }
  if (!expansion.faults.empty()) {
    throw InputError(std::move(expansion.faults));
  }
  return document;
}

}  // namespace duelfield
