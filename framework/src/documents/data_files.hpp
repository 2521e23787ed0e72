// Replaces the references to data files in a config's parameters with the data.
#pragma once

#include <duelfield/plugin.h>

#include <duelfield/value.hpp>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "formats/table.hpp"

namespace duelfield {

/// The map that DF_RESOLVE describes, for the file `name` with this decoded text.
Value file_contents(const std::string& name, std::string text, const std::string& source);

/// Wherever a parameter needs a list or a map from names, a config may put
///   {file: F}                       a row, a column or a matrix of numbers, with or without
///   labels; {file: F, column: C}            the column of that name; {file: F, columns: [C, ...]}
///   a list per row, of those columns; {file: F, key: K, column: C}    a map from the names in
///   column K to column C.
/// A DF_TYPE_FILE parameter becomes its file_contents.
class DataFiles {
 public:
  explicit DataFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// `value` with its data read in, and quoted numbers made numbers. Whatever else is wrong with it
  /// is left for conform to find. Throws InputError, under the parameter's key.
  Value expand(const df_parameter& parameter, const Value& value);

  /// " (states.csv:5)" if the value under `key` of the expanded parameters came from a file.
  std::string origin(const Value& parameters, const std::string& key) const;

  std::vector<std::filesystem::path> files() const;

 private:
  struct Site {
    const df_parameter& parameter;
    std::string key;
    std::size_t levels;  ///< Of lists or maps still to come.
  };

  Value walk(const Site& site, const Value& value);
  Value read_whole_file(const Site& site, const Value& name);
  Value read_reference(const Site& site, const Value& reference);
  std::filesystem::path open(const Site& site, const Value& name);
  void count_cells(const std::vector<Value>& rows);

  std::filesystem::path folder_;
  std::map<std::string, std::filesystem::path> origins_;  ///< By key.
  Table last_table_;  ///< Columns of one file are usually asked for one after another.
  std::size_t cells_ = 0;
};

}  // namespace duelfield
