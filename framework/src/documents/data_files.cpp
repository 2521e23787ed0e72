#include "documents/data_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/json.hpp"
#include "base/names.hpp"
#include "formats/document.hpp"
#include "formats/number.hpp"
#include "formats/table_parts.hpp"
#include "formats/text.hpp"
#include "game/declarations.hpp"

namespace duelfield {
namespace {

constexpr std::size_t kMostCellFaults = 10;

bool wants_numbers(const df_parameter& parameter) {
  return parameter.type == DF_TYPE_NUMBER || parameter.type == DF_TYPE_INTEGER;
}

/// A quoted number is a number, and yes and no are booleans, where the declaration asks for one.
Value as_declared(const df_parameter& parameter, const Value& scalar) {
  Value result = scalar;
  if (scalar.is_text() && wants_numbers(parameter)) {
    if (const auto number = parse_number(scalar.spelling())) {
      result = *number;
    }
  } else if (scalar.is_text() && parameter.type == DF_TYPE_BOOLEAN) {
    const std::string word = folded(scalar.spelling());
    const bool is_true = word == "true" || word == "yes" || word == "on";
    result = is_true || word == "false" || word == "no" || word == "off" ? Value(is_true) : scalar;
  }
  result.set_line(scalar.line());
  return result;
}

bool is_reference(const Value& value, const df_parameter& parameter, std::size_t levels) {
  const Value* file = value.find("file");
  if (file == nullptr || parameter.type == DF_TYPE_FILE) {
    return false;
  }
  if (levels == 0) {
    return parameter.type == DF_TYPE_ANY && (value.contains("column") || value.contains("columns"));
  }
  if (levels == parameter.depth && has_flag(parameter, DF_PARAMETER_NAMED)) {
    return file->is_text() && is_table_name(file->spelling());  // Else `file` is one of the names.
  }
  return true;
}

/// The keys that a reference needs in its place, and the columns that they name.
struct Shape {
  enum Kind { kList, kRows, kMap } kind = kList;
  std::vector<std::string> columns;
};

Shape shape_of(const Value& reference, const df_parameter& parameter, std::size_t levels) {
  const bool any = parameter.type == DF_TYPE_ANY;
  Shape shape;
  if (levels == parameter.depth && has_flag(parameter, DF_PARAMETER_NAMED)) {
    shape.kind = Shape::kMap;
  } else if (levels >= 2 || (any && reference.contains("columns"))) {
    shape.kind = Shape::kRows;
  }
  if (levels > (shape.kind == Shape::kMap ? 1U : 2U)) {
    throw InputError("needs a file for each table, as [{file: a.csv}, {file: b.csv}]");
  }
  std::vector<std::string> keys = {"file", shape.kind == Shape::kRows ? "columns" : "column"};
  if (shape.kind == Shape::kMap) {
    keys.insert(keys.begin() + 1, "key");
  }
  for (const std::string& key : reference.keys()) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      throw InputError(unknown_name("key", key, keys));
    }
  }
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const Value* given = reference.find(keys[i]);
    if (given != nullptr) {
      const auto names = shape.kind == Shape::kRows ? given->texts() : std::vector{given->text()};
      shape.columns.insert(shape.columns.end(), names.begin(), names.end());
    } else if (shape.kind == Shape::kMap || !wants_numbers(parameter)) {
      throw InputError(fmt::format("needs '{}', to say which part of the file to read", keys[i]));
    }
  }
  return shape;
}

/// Refuses empty cells, and text where numbers are needed, from column `first` on.
void check_cells(const std::vector<Value>& rows, std::size_t first, const df_parameter& parameter,
                 const std::string& source) {
  std::vector<Fault> faults;
  for (const Value& row : rows) {
    for (std::size_t column = 0; column < row.size() && faults.size() < kMostCellFaults; ++column) {
      const Value& cell = row[column];
      if (column >= first && wants_numbers(parameter) && !cell.is_number()) {
        faults.push_back({place(source, cell.line()), why_not_a_number(cell)});
      } else if (cell.is_null()) {
        faults.push_back({place(source, cell.line()), "a cell is empty"});
      }
    }
  }
  if (!faults.empty()) {
    throw InputError(faults);
  }
}

Value list_of(const std::vector<Value>& rows, const std::string& source) {
  if (rows.size() > 1 && rows.front().size() > 1) {
    throw InputError(source, "has several columns of numbers; name one, as {file: F, column: C}");
  }
  Value list = Value::list();
  for (const Value& row : rows) {
    std::for_each(row.begin(), row.end(), [&](const Value& cell) { list.push_back(cell); });
  }
  return list;
}

Value map_of(const std::vector<Value>& rows, const std::string& source) {
  Value map = Value::map();
  for (const Value& row : rows) {
    map.append(row.items()[0].text(), row.items()[1]);
  }
  if (const auto position = repeated_key(map)) {
    throw InputError(place(source, rows[*position].line()),
                     fmt::format("the name '{}' appears twice", map.keys()[*position]));
  }
  return map;
}

}  // namespace

Value file_contents(const std::string& name, std::string text, const std::string& source) {
  Value contents = Value::map({{"path", name}, {"text", std::move(text)}});
  if (is_table_name(name)) {
    contents.append("rows", Value::list(parse_table(contents["text"].spelling(), source).rows));
  }
  return contents;
}

Value DataFiles::expand(const df_parameter& parameter, const Value& value) {
  return walk({parameter, parameter.name, parameter.depth}, value);
}

Value DataFiles::walk(const Site& site, const Value& value) {
  const bool is_file = site.levels == 0 && site.parameter.type == DF_TYPE_FILE && !value.is_null();
  if (is_file || is_reference(value, site.parameter, site.levels)) {
    try {
      return is_file ? read_whole_file(site, value) : read_reference(site, value);
    } catch (const InputError& error) {
      std::vector<Fault> faults;
      for (const Fault& fault : error.faults()) {
        faults.push_back({site.key, InputError({fault}).what()});
      }
      throw InputError(faults);
    }
  }
  if (site.levels > 0 && value.is_text() && is_table_name(value.spelling())) {
    throw InputError(site.key, fmt::format("to read a file, write {{file: {}}}", value.spelling()));
  }
  if (site.levels == 0 || value.size() == 0) {
    return site.levels == 0 ? as_declared(site.parameter, value) : value;
  }
  Value result = value.is_map() ? Value::map() : Value::list();
  result.set_line(value.line());
  for (std::size_t i = 0; i < value.size(); ++i) {
    const Value& item = value.items()[i];
    if (value.is_map()) {
      const std::string& name = value.keys()[i];
      result.append(name, walk({site.parameter, site.key + "." + name, site.levels - 1}, item));
    } else if (item.is_number() && site.parameter.type != DF_TYPE_FILE) {
      result.push_back(item);
    } else {
      result.push_back(
          walk({site.parameter, fmt::format("{}[{}]", site.key, i), site.levels - 1}, item));
    }
  }
  return result;
}

std::filesystem::path DataFiles::open(const Site& site, const Value& name) {
  if (name.is_list() || name.is_map() || name.text().empty()) {
    throw InputError("expected a file name, got " + name.brief());
  }
  return origins_[site.key] = folder_ / name.text();
}

void DataFiles::count_cells(const std::vector<Value>& rows) {
  cells_ += rows.size() * rows.front().size();
  if (cells_ > kMaximumTableCells) {
    throw InputError(
        fmt::format("the data files together are past the limit of {} cells", kMaximumTableCells));
  }
}

Value DataFiles::read_whole_file(const Site& site, const Value& name) {
  const std::filesystem::path path = open(site, name);
  Value contents = file_contents(name.text(), read_text(path), path.string());
  if (const Value* rows = contents.find("rows")) {
    count_cells(rows->items());
  }
  return contents;
}

Value DataFiles::read_reference(const Site& site, const Value& reference) {
  const Shape shape = shape_of(reference, site.parameter, site.levels);
  const std::filesystem::path path = open(site, reference["file"]);
  if (last_table_.source != path.string()) {
    last_table_ = read_table(path);
  }
  std::vector<Value> rows = shape.columns.empty() ? without_labels(last_table_)
                                                  : named_columns(last_table_, shape.columns);
  count_cells(rows);
  check_cells(rows, shape.kind == Shape::kMap ? 1 : 0, site.parameter, last_table_.source);
  const Value data = shape.kind == Shape::kRows   ? Value::list(std::move(rows))
                     : shape.kind == Shape::kList ? list_of(rows, last_table_.source)
                                                  : map_of(rows, last_table_.source);
  return site.parameter.type == DF_TYPE_BOOLEAN ? walk(site, data) : data;
}

std::string DataFiles::origin(const Value& parameters, const std::string& key) const {
  for (const auto& [start, path] : origins_) {
    if (key.starts_with(start) && key.find_first_of(".[", start.size()) == start.size()) {
      const Value* value = find_at(parameters, key);
      return fmt::format(" ({})", place(path.string(), value != nullptr ? value->line() : 0));
    }
  }
  return "";
}

std::vector<std::filesystem::path> DataFiles::files() const {
  std::vector<std::filesystem::path> paths;
  for (const auto& [key, path] : origins_) {
    paths.push_back(path);
  }
  return paths;
}

}  // namespace duelfield
