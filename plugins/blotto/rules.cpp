#include "rules.hpp"

#include <algorithm>
#include <cstdint>

namespace duelfield::blotto {
namespace {

constexpr int kMaximumTroops = 100'000;
constexpr std::size_t kMaximumFields = 10'000;
constexpr double kMaximumRatioEntries = 50'000'000;
// Keeps every product of a weight and a table entry, and their sums, finite.
constexpr double kMaximumMagnitude = 1e100;

std::string indexed(const std::string& key, std::size_t index) {
  return key + "[" + std::to_string(index) + "]";
}

std::size_t count_fields(const Value& parameters, Faults& faults) {
  std::size_t count = 0;
  std::string source;
  for (const char* key : {"weights", "battlefields", "tables", "names"}) {
    const Value* given = parameters.find(key);
    if (given == nullptr) {
      continue;
    }
    const std::size_t fields =
        given->is_list() ? given->size() : static_cast<std::size_t>(given->integer());
    if (source.empty()) {
      count = fields;
      source = key;
    } else if (fields != count) {
      faults.add(key, "gives " + std::to_string(fields) + " fields, but '" + source + "' gives " +
                          std::to_string(count));
    }
  }
  if (source.empty()) {
    faults.add("weights", "is missing; give 'weights', or 'battlefields' for equal ones");
  }
  return count;
}

void read_table(const Value& table, const std::string& key, const std::array<int, 2>& troops,
                Field& field, Faults& faults) {
  const auto has_length = [&](const Value& list, const std::string& at, int player,
                              const char* unit) {
    const auto wanted = static_cast<std::size_t>(troops[player]) + 1;
    if (list.size() != wanted) {
      faults.add(at, "has " + std::to_string(list.size()) + " " + unit + ", but player " +
                         std::to_string(player + 1) + "'s 0 to " + std::to_string(troops[player]) +
                         " troops need " + std::to_string(wanted));
    }
    return list.size() == wanted;
  };
  if (!has_length(table, key, 0, "rows")) {
    return;
  }
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (!has_length(table[row], indexed(key, row), 1, "columns")) {
      return;
    }
    for (const Value& entry : table[row]) {
      field.table.push_back(entry.number());
    }
  }
}

/// One player's entry of `minimum` or `maximum`, as a number per field.
std::vector<std::int64_t> read_limit(const Value& parameters, const char* name, int player,
                                     std::size_t fields, int otherwise, Faults& faults) {
  std::vector<std::int64_t> result(fields, otherwise);
  const Value* both = parameters.find(name);
  if (both == nullptr || (*both)[player].is_null()) {
    return result;
  }
  const Value& given = (*both)[player];
  const std::string key = indexed(name, player);
  if (given.is_list() && given.size() != fields) {
    faults.add(key, "has " + std::to_string(given.size()) + " entries for " +
                        std::to_string(fields) + " fields");
    return result;
  }
  for (std::size_t field = 0; field < fields; ++field) {
    const Value& entry = given.is_list() ? given[field] : given;
    if (entry.is_integer() && entry.integer() >= 0) {
      result[field] = std::min<std::int64_t>(entry.integer(), 1'000'000'000);
    } else if (!entry.is_null()) {
      faults.add(given.is_list() ? indexed(key, field) : key,
                 "expected a whole number of at least 0, got " + entry.brief());
      break;
    }
  }
  return result;
}

void read_limits(const Value& parameters, int player, Rules& rules, Faults& faults) {
  const int troops = rules.troops[player];
  const std::size_t count = rules.fields.size();
  const auto least = read_limit(parameters, "minimum", player, count, 0, faults);
  const auto most = read_limit(parameters, "maximum", player, count, troops, faults);
  const std::string whose = "player " + std::to_string(player + 1) + "'s ";
  std::int64_t least_total = 0;
  std::int64_t most_total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (least[i] > most[i] && least[i] <= troops) {
      faults.add(indexed("minimum", player),
                 whose + "minimum on " + rules.fields[i].name + " is " + std::to_string(least[i]) +
                     ", above the maximum of " + std::to_string(most[i]));
    }
    least_total += least[i];
    most_total += most[i];
  }
  if (least_total > troops) {
    faults.add(indexed("minimum", player), whose + "minimums sum to " +
                                               std::to_string(least_total) + ", more than the " +
                                               std::to_string(troops) + " troops");
  }
  if (most_total < troops) {
    faults.add(indexed("maximum", player), whose + "maximums sum to " + std::to_string(most_total) +
                                               ", but all " + std::to_string(troops) +
                                               " troops must be spent");
  }
  // What the other fields must and can take narrows each field's own range.
  for (std::size_t i = 0; i < count && faults.empty(); ++i) {
    rules.fields[i].allowed[player] = {
        static_cast<int>(std::max(least[i], troops - (most_total - most[i]))),
        static_cast<int>(std::min(most[i], troops - (least_total - least[i])))};
  }
}

Payoff read_payoff(const Value& parameters, const std::array<int, 2>& troops, Faults& faults) {
  const Value* named = parameters.find("payoff");
  if (parameters.contains("tables")) {
    if (named != nullptr) {
      faults.add("payoff", "cannot be given together with 'tables'");
    }
    return Payoff::kTables;
  }
  if (named == nullptr || named->text() == "sign") {
    return Payoff::kSign;
  }
  if ((troops[0] + 1.0) * (troops[1] + 1.0) > kMaximumRatioEntries) {
    faults.add("troops", "the ratio payoff's table is past the limit of " +
                             number_text(kMaximumRatioEntries) + " entries");
  }
  return Payoff::kRatio;
}

}  // namespace

double Rules::outcome(const Field& field, int first, int second) const {
  switch (payoff) {
    case Payoff::kSign:
      return static_cast<int>(first > second) - static_cast<int>(first < second);
    case Payoff::kRatio:
      return static_cast<double>(first - second) / std::max(first + second, 1);
    case Payoff::kTables:
      break;
  }
  return field.table[static_cast<std::size_t>(first) * (troops[1] + 1) + second];
}

Description describe_rules() {
  Description description{
      "blotto",
      "Colonel Blotto: two players spread their troops over battlefields",
      "Each player splits all of their troops over the fields, in whole numbers and in secret. "
      "Player 1 receives the sum over fields of weight * u(x, y), where x and y are the troops "
      "there: u is sign(x - y), or (x - y)/(x + y) with 0 for an empty field, or the entry of that "
      "field's table. The payoff is this sum, not a win for the majority of fields.\n\n"
      "An action is the list of troops per field.",
      {Parameter::integer("troops", "The two players' troops.")
           .list(2, 2)
           .at_least(0)
           .at_most(kMaximumTroops)
           .required(),
       Parameter::number("weights", "What each field is worth; 1 each by default.")
           .list(1, kMaximumFields)
           .at_least(0)
           .at_most(kMaximumMagnitude),
       Parameter::integer("battlefields", "The number of fields, in place of equal weights.")
           .at_least(1)
           .at_most(kMaximumFields),
       Parameter::text("names", "A name for each field.").list(1, kMaximumFields),
       Parameter::text("payoff", "The payoff u on each field; sign unless there are tables.")
           .one_of("sign|ratio"),
       Parameter::number("tables",
                         "Any u: for each field, a row per number of player 1's troops "
                         "and a column per number of player 2's, from 0 up.")
           .list()
           .list()
           .list(1, kMaximumFields)
           .at_least(-kMaximumMagnitude)
           .at_most(kMaximumMagnitude),
       Parameter::any("minimum",
                      "For each player, the fewest troops on a field: one number, a list "
                      "with one per field, or null.")
           .list(2, 2),
       Parameter::any("maximum", "For each player, the most troops on a field, written likewise.")
           .list(2, 2)}};
  description.thread_safe = true;
  return description;
}

Rules read_rules(const Value& parameters) {
  Faults faults;
  Rules rules;
  for (const int player : {0, 1}) {
    rules.troops[player] = static_cast<int>(parameters["troops"][player].integer());
  }
  rules.payoff = read_payoff(parameters, rules.troops, faults);
  rules.fields.resize(count_fields(parameters, faults));
  const auto entry = [&](const char* key, std::size_t field) -> const Value* {
    const Value* list = parameters.find(key);
    return list != nullptr && field < list->size() ? &(*list)[field] : nullptr;
  };
  for (std::size_t i = 0; i < rules.fields.size(); ++i) {
    Field& field = rules.fields[i];
    const Value* name = entry("names", i);
    field.name = name != nullptr ? name->text() : "Field " + std::to_string(i + 1);
    if (const Value* weight = entry("weights", i)) {
      field.weight = weight->number();
    }
    if (const Value* table = entry("tables", i)) {
      read_table(*table, indexed("tables", i), rules.troops, field, faults);
    }
  }
  if (!rules.fields.empty()) {
    read_limits(parameters, 0, rules, faults);
    read_limits(parameters, 1, rules, faults);
  }
  faults.throw_if_any();
  return rules;
}

}  // namespace duelfield::blotto
