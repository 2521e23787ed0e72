#include "formats/table.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "base/json.hpp"
#include "base/names.hpp"
#include "formats/cells.hpp"
#include "formats/csv.hpp"
#include "formats/table_parts.hpp"
#include "formats/text.hpp"
#include "refusal.hpp"

namespace duelfield {
namespace {

std::string cells(const std::string& text) { return to_json(parse_table(text, "f").rows); }
std::string matrix(const std::string& text) {
  Reading reading{"f"};
  const Table table = parse_table(text, "f", {.names_between_spaces = true});
  return to_json(read_matrix(table, {}, reading).rows);
}
std::vector<Value> columns(const std::string& text, const std::vector<Value>& names) {
  Reading reading{"f"};
  return named_columns(parse_table(text, "f"), names, {}, reading);
}
std::string column(const std::string& text, const std::string& name) {
  return to_json(columns(text, {name}));
}

TEST(Table, DialectsAndLabelsGiveOneMatrix) {
  for (const char* text :
       {"0.5,2\n-3,4\n", "0,5;2\n-3;4", "0,5\t2\n-3\t4", " 0.5   2 \n-3 4\n", "1/2|2|\n-3|4.0|",
        "\"0,5\",\"2\"\n \"-3\" ,4", "sep=;\n50%;2\n\u22123;4", "a,b\n0.5,2\n-3,4",
        "r,0.5,2\ns,-3,4", ",a,b\nr,0.5,2\ns,-3,4", ",0,1\n0,0.5,2\n1,-3,4",
        "x\\y;0;1\n0;0,5;2\n1;-3;4", "Title\n0.5,2\n-3,4", "Title,,\n,,\n0.5,2,\n,,\n-3,4,",
        "Payoffs, 2020\n\n;a;b\nr;0,5;2\ns;-3;4", "One\nTwo\nThree\n\n,,a,b\n,r,0.5,2\n,s,-3,4",
        "# made by a script\n5.0e-01 2.0e+00\n-3.0e+00 4.0e+00\n"}) {
    EXPECT_EQ(matrix(text), "[[0.5, 2], [-3, 4]]") << text;
  }
}

TEST(Table, AFaultyFirstRowIsNeitherTitleNorHeader) {
  for (const char* text :
       {"1,\n3,4", ",7\n5,4", "1,x\n3,4", "NaN,NaN\n3,4", "(1),2-\n3,4", "r,\ns,4"}) {
    EXPECT_REFUSED(matrix(text), "f:1: ");
  }
  EXPECT_EQ(cells("a,b\n\nc,d\ne,f"), R"([["a", "b"], ["c", "d"], ["e", "f"]])");
}

TEST(Table, AnEmptyRowSetsATitleApartFromASingleColumn) {
  EXPECT_EQ(matrix("Report of 2024\n\nweight\n1.5\n2"), "[[1.5], [2]]");
  EXPECT_REFUSED(matrix("weight\nunknown\n2"), "got 'unknown'");
  EXPECT_REFUSED(matrix("weight\n\nabout 1\n2"), "got 'about 1'");
}

TEST(Table, TotalsAreNoPartOfAMatrix) {
  EXPECT_REFUSED(matrix("a,b,Total\n1,2,3\n4,5,9"), "f:1: the last column, 'Total', looks like");
  EXPECT_REFUSED(matrix("r,1,2\ns,4,5\nSum:,5,7"), "f:3: the last row, 'Sum:', looks like");
  EXPECT_EQ(matrix("state,total\nr,1\ns,4"), "[[1], [4]]");
}

TEST(Table, AnAmbiguousMarkIsSettledOnlyByTheFile) {
  EXPECT_EQ(cells("1.234,5"), "[[1.234, 5]]");
  EXPECT_EQ(cells("1,234;5"), "[[1.234, 5]]");
  EXPECT_EQ(cells("\"1,234\",0.5"), "[[1234, 0.5]]");
  EXPECT_EQ(cells("1.234;0,5"), "[[1234, 0.5]]");
  EXPECT_EQ(cells("1.234;0.5"), "[[1.234, 0.5]]");
  EXPECT_EQ(cells("1.234;5"), R"([["1.234", 5]])");
  EXPECT_EQ(cells("\"1,234\",5"), R"([["1,234", 5]])");
  EXPECT_EQ(cells("1,234\t5"), R"([["1,234", 5]])");
  EXPECT_EQ(why_not_a_number("1,234").substr(0, 32), "'1,234' could mean 1234 or 1.234");
}

TEST(Table, QuotesAndLines) {
  const Table table = parse_table("a,\"b\n\"\"c\"\"\",d\n\n\"Big\" Apple,5\" nail,007\n", "f");
  EXPECT_EQ(table.rows[0].texts(), (std::vector<std::string>{"a", "b\n\"c\"", "d"}));
  EXPECT_EQ(table.rows[1].texts(), (std::vector<std::string>{"\"Big\" Apple", "5\" nail", "007"}));
  EXPECT_EQ(table.rows[1].line(), 4);
  EXPECT_REFUSED(cells("a,b\n\"c,d\ne,f\n"), "f:2: a quote opens here");
  EXPECT_REFUSED(cells("a,b\n\"c,d\ne,\"f\"\n"), "f:2: a quote opens here");
  EXPECT_REFUSED(cells(",,\n\n"), "empty");
}

TEST(Table, ColumnsByName) {
  for (const char* text :
       {"name, Electoral  VOTES \na,1.5\nb,2", "electoral_votes\n1,5\n2",
        "Electoral votes\n1,5\n2,0", "Votes, by state\nn,electoral votes\na,1.5\nb,2",
        "Electoral votes\n\nElectoral votes\n1.5\n2"}) {
    EXPECT_EQ(column(text, "electoral votes"), "[[1.5], [2]]") << text;
  }
  EXPECT_EQ(column("n,ГОЛОСА\na,1", "голоса"), "[[1]]");
  EXPECT_EQ(column("n,GŁOSY ΒΆΡΟΣ É\na,1", "głosy βάρος é"), "[[1]]");
  EXPECT_REFUSED(column("name,votes\na,1", "vote"), "did you mean 'votes'");
  EXPECT_REFUSED(column("v\n\"\"\n2", "v"), "f:2: expected a number, but the cell is empty");
  EXPECT_REFUSED(column("v,v\n1,2", "v"), "both named");
  EXPECT_REFUSED(column("n,v\na,1\nb,1,5", "v"), "f:3: the cell 5 has no header");
  EXPECT_REFUSED(column("n,v\na,1\nTotal,1", "v"),
                 "f:3: the last row, 'Total', looks like a total");
  EXPECT_REFUSED(column("n,v\n", "v"), "no rows");
}

TEST(Csv, TextNeverBecomesAFormulaAndReadsBack) {
  const std::vector<Value> row = {"=1+1", "-x", "@a,b", "'+y", "it's", -0.1, 1.0 / 3, "say \"hi\""};
  EXPECT_EQ(csv_line(row),
            "'=1+1,'-x,\"'@a,b\",''+y,it's,-0.1,0.3333333333333333,\"say \"\"hi\"\"\"\n");
  EXPECT_EQ(parse_table(csv_line(row), "f").rows[0], Value::list(row));
  EXPECT_EQ(csv_line({Value(), Value::list({1, 2}), true}), ",\"[1, 2]\",true\n");
}

/// Writes tables as some spreadsheet in some country might.
class RandomDialect {
 public:
  explicit RandomDialect(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }
  std::string any_of(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

  /// Quarters have at most two decimals, so that no spelling is ambiguous.
  std::string spell(double quarters) {
    std::string text = any_of({fmt::format("{}", quarters / 4), fmt::format("{:.2f}", quarters / 4),
                               fmt::format("{}/4", quarters), fmt::format("{}%", quarters * 25),
                               fmt::format("{:e}", quarters / 4)});
    std::replace(text.begin(), text.end(), '.', decimal_mark_);
    return text.starts_with('-') && encoding_ != kWindows1252 && below(2) == 0
               ? "\u2212" + text.substr(1)
               : text;
  }

  std::string file(const std::vector<std::vector<std::string>>& rows) {
    std::string text;
    if (below(3) == 0) {
      std::vector<std::string> title(below(2) == 0 ? rows[0].size() : 1);
      title[0] = any_of({"Results", "Table 3: payoffs, by region", "R\u00E9sum\u00E9; draft"});
      text += line(title) + (below(2) == 0 ? line_end_ : "");
    }
    for (const auto& row : rows) {
      text += line(row);
      text += below(8) == 0 ? line(std::vector<std::string>(1 + below(row.size()))) : "";
    }
    text.resize(text.size() - (below(2) == 0 ? line_end_.size() : 0));
    return encoded(text);
  }

 private:
  enum Encoding { kUtf8, kUtf8WithMark, kUtf16Little, kUtf16Big, kWindows1252, kEncodings };

  std::string line(std::vector<std::string> row) {
    for (std::string& cell : row) {
      if (quotes_all_ || cell.find_first_of(delimiter_ + "\"\n") != std::string::npos) {
        std::string quoted = "\"";
        for (const char c : cell) {
          quoted += c == '"' ? "\"\"" : c == '\n' ? line_end_ : std::string(1, c);
        }
        cell = quoted + '"';
      }
      cell = padding_ + cell + padding_;
    }
    row.resize(row.size() + empty_columns_);
    return joined(row, delimiter_) + line_end_;
  }

  std::string encoded(std::string_view text) const {
    if (encoding_ == kUtf8 || encoding_ == kUtf8WithMark) {
      return (encoding_ == kUtf8 ? "" : "\uFEFF") + std::string(text);
    }
    std::string bytes = encoding_ == kUtf16Little ? "\xFF\xFE"
                        : encoding_ == kUtf16Big  ? "\xFE\xFF"
                                                  : "";
    while (!text.empty()) {
      const std::size_t length = character_length(text);
      unsigned code = static_cast<unsigned char>(text[0]) & (length == 1 ? 0x7FU : 0x7FU >> length);
      for (std::size_t i = 1; i < length; ++i) {
        code = code << 6 | (text[i] & 0x3FU);
      }
      text.remove_prefix(length);
      const std::string low(1, static_cast<char>(code & 0xFF));
      const std::string high(encoding_ == kWindows1252 ? 0 : 1, static_cast<char>(code >> 8));
      bytes += encoding_ == kUtf16Big ? high + low : low + high;
    }
    return bytes;
  }

  std::mt19937 random_;
  std::string delimiter_ = any_of({",", ";", "\t"});
  char decimal_mark_ = delimiter_ != "," && below(3) != 0 ? ',' : '.';
  std::string line_end_ = any_of({"\n", "\r\n", "\r"});
  std::string padding_ = any_of({"", "", " "});
  bool quotes_all_ = below(4) == 0;
  std::size_t empty_columns_ = below(2) * below(4);
  Encoding encoding_ = static_cast<Encoding>(below(kEncodings));
};

TEST(Table, ReadsBackMatricesInRandomDialects) {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    RandomDialect dialect(seed);
    const std::size_t width = 2 + dialect.below(4);
    const bool has_margin = dialect.below(2) == 0;
    const std::vector<std::string> labels = {"no",  "Z\u00FCrich", "a, b",
                                             "x;y", "two\nlines",  "\"q\""};
    std::vector<std::vector<std::string>> rows;
    if (dialect.below(2) == 0) {
      rows.emplace_back(has_margin ? 1 : 0, dialect.any_of({"", "corner"}));
      std::generate_n(std::back_inserter(rows.back()), width,
                      [&] { return dialect.any_of(labels); });
    }
    std::vector<std::vector<double>> numbers(2 + dialect.below(5));
    for (std::vector<double>& row : numbers) {
      rows.emplace_back(has_margin ? 1 : 0, dialect.any_of(labels));
      while (row.size() < width) {
        const double quarters = static_cast<double>(dialect.below(200)) - 50;
        row.push_back(quarters / 4);
        rows.back().push_back(dialect.spell(quarters));
      }
    }
    const std::string text = decode_text(dialect.file(rows), "f");
    ASSERT_EQ(matrix(text), to_json(numbers)) << "seed " << seed << ":\n" << text;
  }
}

TEST(Table, ReadsBackNamedColumnsInRandomDialects) {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    RandomDialect dialect(seed);
    std::vector<std::vector<std::string>> rows = {{dialect.any_of({"State", "STATE"}),
                                                   dialect.any_of({"Seat count", "seat_count"}),
                                                   "Notes"}};
    std::vector<std::pair<std::string, double>> expected(1 + dialect.below(6));
    for (auto& [name, number] : expected) {
      const auto quarters = static_cast<double>(dialect.below(200));
      name = dialect.any_of({"no", "null", "007", "1e3", "S\u00E3o Paulo", "Washington, D.C."});
      number = quarters / 4;
      rows.push_back({name, dialect.spell(quarters), dialect.any_of({"", "a; b", "c, \"d\"\ne"})});
    }
    const std::string text = decode_text(dialect.file(rows), "f");
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));
    std::vector<std::pair<std::string, double>> found;
    for (const Value& row : columns(text, {"state", "seat count"})) {
      found.emplace_back(row.items()[0].text(), row.items()[1].number());
    }
    ASSERT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace duelfield
