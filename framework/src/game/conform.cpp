// Checks one value against one parameter's declaration.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/names.hpp"
#include "base/spelling.hpp"
#include "game/declarations.hpp"

namespace duelfield {
namespace {

/// Of one parameter. A wrong column of a million cells needs no million messages.
constexpr std::size_t kMostFaultsListed = 10;

bool is_scalar(const Value& value) { return !value.is_list() && !value.is_map(); }

/// Whether it is what DF_RESOLVE promises of a data file.
bool is_file_contents(const Value& value) {
  const Value* path = value.find("path");
  const Value* text = value.find("text");
  const Value* rows = value.find("rows");
  const auto is_row = [](const Value& row) {
    return row.is_list() && std::all_of(row.begin(), row.end(), is_scalar);
  };
  return path != nullptr && path->is_text() && text != nullptr && text->is_text() &&
         (rows == nullptr || (rows->is_list() && std::all_of(rows->begin(), rows->end(), is_row)));
}

class Checker {
 public:
  Checker(const df_parameter& parameter, Faults& faults)
      : parameter_(parameter), choices_(choices_of(parameter)), faults_(faults) {}

  Value run(const Value& value) {
    Value result = check(value);
    if (fault_count_ > kMostFaultsListed) {
      faults_.add(parameter_.name, counted(fault_count_ - kMostFaultsListed, "more fault"));
    }
    return result;
  }

 private:
  struct Step {
    const Value* parent;
    std::size_t position;
  };

  void refuse(const std::string& message) {
    if (++fault_count_ > kMostFaultsListed) {
      return;
    }
    std::string key = parameter_.name;
    for (const auto& [parent, position] : path_) {
      key += parent->is_map() ? "." + parent->keys()[position] : fmt::format("[{}]", position);
    }
    faults_.add(key, message);
  }
  void expect(bool holds, std::string_view wanted, const Value& value) {
    if (!holds) {
      refuse(fmt::format("expected {}, got {}", wanted, value.brief()));
    }
  }

  Value check(const Value& value) {
    Value result = path_.size() < parameter_.depth ? check_level(value) : check_item(value);
    result.set_line(std::max(value.line(), 0));
    return result;
  }

  Value check_level(const Value& value) {
    const bool named = path_.empty() && has_flag(parameter_, DF_PARAMETER_NAMED);
    if (named ? !value.is_map() : !value.is_list()) {
      expect(false, path_.empty() ? type_text(parameter_) : "a list", value);
      return value;
    }
    if (path_.empty() && !check_length(value.size())) {
      return value;
    }
    std::vector<Value> items;
    items.reserve(value.size());
    for (std::size_t i = 0; i < value.size(); ++i) {
      path_.push_back({&value, i});
      items.push_back(check(value.items()[i]));
      path_.pop_back();
    }
    if (!named) {
      return Value::list(std::move(items));
    }
    Value map = Value::map();
    for (std::size_t i = 0; i < items.size(); ++i) {
      map.append(value.keys()[i], std::move(items[i]));
    }
    return map;
  }

  bool check_length(std::size_t size) {
    const std::size_t least = parameter_.minimum_length;
    const std::size_t most = parameter_.maximum_length;
    if (size >= least && (most == 0 || size <= most)) {
      return true;
    }
    if (least == most || size < least) {
      refuse(fmt::format("needs {} {}, got {}", least == most ? "exactly" : "at least",
                         counted(least, "item"), size));
    } else {
      refuse(fmt::format("has {} items, past the limit of {}", size, most));
    }
    return false;
  }

  Value check_item(const Value& value) {
    switch (parameter_.type) {
      case DF_TYPE_INTEGER:
      case DF_TYPE_NUMBER:
        check_number(value);
        return value.is_number() && !may_exceed_a_double(value.spelling()) ? Value(value.number())
                                                                           : value;
      case DF_TYPE_BOOLEAN:
        expect(value.is_boolean(), "true or false", value);
        return value;
      case DF_TYPE_TEXT:
        return check_text(value);
      case DF_TYPE_FILE:
        if (!is_file_contents(value)) {
          refuse("only a config may name a data file; here the data must be inline");
        }
        return value;
      default:
        return value;
    }
  }

  void check_number(const Value& value) {
    const bool whole = parameter_.type == DF_TYPE_INTEGER;
    if (!value.is_number() || !std::isfinite(value.number())) {
      expect(false, whole ? "a whole number" : "a finite number", value);
    } else if (has_flag(parameter_, DF_PARAMETER_HAS_MINIMUM) &&
               value.number() < parameter_.minimum) {
      refuse(fmt::format("must be at least {}, got {}", number_text(parameter_.minimum),
                         value.brief()));
    } else if (has_flag(parameter_, DF_PARAMETER_HAS_MAXIMUM) &&
               value.number() > parameter_.maximum) {
      refuse(fmt::format("must be at most the limit of {}, got {}", number_text(parameter_.maximum),
                         value.brief()));
    } else if (whole && value.number() == std::floor(value.number())) {
      expect(value.is_integer(), "a whole number within the limit of 2^53", value);
    } else {
      expect(!whole, "a whole number", value);
    }
  }

  Value check_text(const Value& value) {
    if (!is_scalar(value) || (value.is_null() && value.spelling().empty())) {
      expect(false, "a text", value);
      return value;
    }
    const std::string text = value.text();
    if (!choices_.empty() && std::find(choices_.begin(), choices_.end(), text) == choices_.end()) {
      refuse(unknown_name("choice", text, choices_));
    }
    return text;
  }

  const df_parameter& parameter_;
  std::vector<std::string> choices_;
  Faults& faults_;
  std::vector<Step> path_;
  std::size_t fault_count_ = 0;
};

}  // namespace

Value conform(const df_parameter& parameter, const Value& value, Faults& faults) {
  return Checker(parameter, faults).run(value);
}

}  // namespace duelfield
