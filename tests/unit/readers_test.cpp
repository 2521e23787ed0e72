// Text, numbers, JSON and YAML.
#include <gtest/gtest.h>

#include "base/json.hpp"
#include "base/names.hpp"
#include "formats/document.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "refusal.hpp"

namespace duelfield {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) { return decode_text(bytes, "f"); }
std::string yaml(const std::string& text) { return to_json(parse_yaml(text, "f")); }

TEST(Text, EveryEncodingGivesTheSameUtf8) {
  for (const std::string& bytes :
       {"a\u00E9\u20AC\n"s,
        "\xEF\xBB\xBF"
        "a\u00E9\u20AC\r\n"s,
        "a\xE9\x80\r"s,
        "\xFF\xFE"
        "a\0\xE9\0\xAC\x20\n\0"s,
        "\xFE\xFF\0a\0\xE9\x20\xAC\0\n"s, "a\0\xE9\0\xAC\x20\r\0\n\0"s, "\0a\0\xE9\x20\xAC\0\n"s,
        "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\xAC\x20\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decoded(bytes), "a\u00E9\u20AC\n");
  }
  EXPECT_EQ(decoded("\xFF\xFE\x3D\xD8\x00\xDE"s), "\U0001F600");
}

TEST(Text, XmlIsReadInTheCodePageThatItDeclares) {
  const auto body = [](const std::string& name, const std::string& bytes) {
    const std::string declaration = "<?xml version='1.0' encoding='" + name + "'?>";
    return decoded(declaration + bytes).substr(declaration.size());
  };
  EXPECT_EQ(body("ISO-8859-2", "\xA3\xF3\x64\xBC"), "Łódź");
  EXPECT_EQ(body("Shift_JIS", "\x93\x8C\x8B\x9E"), "東京");
  EXPECT_EQ(body("ISO-8859-1", "\x80"), "€");
  EXPECT_EQ(body("ISO-8859-2", "Łódź"), "Łódź");  // Saved again, by an editor that knows no XML.
}

TEST(Text, WhatCannotBeDecodedIsRefusedWithItsLine) {
  EXPECT_REFUSED(decoded("a\nb\0c and more text"s), "f:2: is not text");
  EXPECT_REFUSED(decoded("PK\x03\x04"), "save it as CSV");
  EXPECT_REFUSED(decoded("\u00E9\u00E9\n\xE9"), "f:2: mixes UTF-8");
  EXPECT_REFUSED(decoded("a\n\xCC\xEE\xF1\xEA\xE2\xE0"), "f:2: is in an encoding");  // Cyrillic.
  EXPECT_REFUSED(decoded("\xFF\xFE"
                         "a\0\x3D\xD8"s),
                 "UTF-16LE");
}

TEST(Number, ReadsWhatPeopleType) {
  const std::vector<std::pair<const char*, double>> cases = {
      {"010", 10},     {"12.0", 12},        {" +.5 ", 0.5},    {"5.", 5},     {"1e-3", 0.001},
      {"1E+2", 100},   {"1/3", 1.0 / 3},    {"-1 / 4", -0.25}, {"25%", 0.25}, {"12.3 %", 0.123},
      {"\u22122", -2}, {"1e\u22122", 0.01}, {"7\u00A0", 7}};
  for (const auto& [text, number] : cases) {
    EXPECT_EQ(parse_number(text), number) << text;
  }
  for (const char* text : {"", "-", ".", "e5", "1e", "nan", "inf", "1e999", "0x10", "1/0", "1/2/3",
                           "1,5", "1 000", "1_000", "--1", "5%%", "1.2.3", "1e308/1e-9"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Number, GroupsHaveThreeDigits) {
  EXPECT_EQ(parse_grouped_number("1,234,567.5", '.'), 1234567.5);
  EXPECT_EQ(parse_grouped_number("-1.234,5", ','), -1234.5);
  EXPECT_EQ(parse_grouped_number("12\u202F345,5%", ','), 123.455);
  for (const char* text : {"1,23", "0,125", "1234,567", "1,234 567", "1,2345"}) {
    EXPECT_EQ(parse_grouped_number(text, '.'), std::nullopt) << text;
  }
}

TEST(Json, ReadsBackWhatItWrites) {
  const Value value = Value::map(
      {{"a \"b\"\n", Value::list({0.1, 1e-300, 1e22, -5, 1.0 / 3, true, Value(), "\u00E9\\"})},
       {"empty", Value::list({Value::map(), Value::list()})}});
  EXPECT_EQ(parse_json(to_json(value), "f"), value);
  EXPECT_EQ(parse_json(to_indented_json(value), "f"), value);
  EXPECT_EQ(to_json(Value::list({HUGE_VAL, "\xFF"})), "[null, \"\uFFFD\"]");
}

TEST(Json, KnowsLinesAndRefusesAmbiguity) {
  EXPECT_EQ(line_at(parse_json("{\n\"a\": [1,\n2\n]}", "f"), "a[1]"), 3);
  EXPECT_REFUSED(parse_json("{\"a\": 1,\n\"a\": 2}", "f"), "f:2: the key 'a' appears twice");
  EXPECT_REFUSED(parse_json("[1,\n]", "f"), "f:2: not valid JSON");
  EXPECT_REFUSED(parse_json("[1] 2", "f"), "not valid JSON");
  EXPECT_REFUSED(parse_json("[1]\0 2"s, "f"), "NUL");
  EXPECT_REFUSED(parse_json("[1e999]", "f"), "not valid JSON");
  EXPECT_REFUSED(parse_json(std::string(100000, '['), "f"), "limit of 64 levels");
}

TEST(Yaml, NamesStayAsTyped) {
  const std::vector<std::string> names = {"no", "null", "007", "True", "~", "1e3", "1/2", "1.50"};
  EXPECT_EQ(parse_yaml("# \u00E9\u00E9\n[" + joined(names) + "]", "f").texts(), names);
  EXPECT_EQ(yaml("{null: 010, 007: 0.125, no: '1', b: !!str 2}"),
            R"({"null": 10, "007": 0.125, "no": "1", "b": "2"})");
  EXPECT_EQ(yaml(R"("a\_b")"), "\"a\u00A0b\"");
}

TEST(Yaml, MergesAndAliasesExpand) {
  EXPECT_EQ(
      yaml("a: &a {x: 1, y: 2}\nb: {y: 3, <<: [*a, {x: 4, z: 5}]}\nc: {'<<': *a}"),
      R"({"a": {"x": 1, "y": 2}, "b": {"y": 3, "x": 1, "z": 5}, "c": {"<<": {"x": 1, "y": 2}}})");
  EXPECT_EQ(yaml("---\na: [1, 2,]\n...\n"), R"({"a": [1, 2]})");
}

TEST(Yaml, RefusesWhatTheLibraryLetsPass) {
  EXPECT_REFUSED(yaml("a: 1\nb: 2\na: 3"), "f:3: the key 'a' appears twice, first on line 1");
  EXPECT_REFUSED(yaml("a: 1\n---\na: 2"), "f:2: a second document");
  EXPECT_REFUSED(yaml("{a: 1} trailing"), "after the end");
  EXPECT_REFUSED(yaml(","), "f:1");
  EXPECT_REFUSED(yaml("a: [1,,3]"), "empty item");
  EXPECT_REFUSED(yaml("a:\n- 1\n-\n- 3"), "empty item");
  EXPECT_REFUSED(yaml("{a: 1,, b: 2}"), "expected a name as a key");
  EXPECT_REFUSED(yaml("&a [*a]"), "contains it");
  EXPECT_REFUSED(yaml("a: {<<: 1}"), "merges a map");
  EXPECT_REFUSED(yaml("a: \"open\nb: 2\n"), "never closed");
  EXPECT_REFUSED(yaml("a: !python/object 1"), "tag");
  EXPECT_REFUSED(yaml("a: \"\\0\""), "NUL");
  EXPECT_REFUSED(yaml("a:\n\tb: 1\n"), "f:2: not valid YAML: a tab");
  EXPECT_REFUSED(yaml("a:\n  b:\u00A01\n  c: 2"), "f:2: a no-break space");
  EXPECT_REFUSED(yaml("a:\n\u00A0\u00A0b: 1"), "f:2: a no-break space");
  EXPECT_REFUSED(yaml(std::string(5000, '[') + std::string(5000, ']')), "limit of 64 levels");
}

TEST(Yaml, AliasesCannotGrowPastTheLimits) {
  const auto chain = [](int links, int copies) {
    std::string text = "- &a0 [x]\n";
    for (int i = 0; i < links; ++i) {
      const std::vector<std::string> items(copies, "*a" + std::to_string(i));
      text += "- &a" + std::to_string(i + 1) + " [" + joined(items) + "]\n";
    }
    return text;
  };
  EXPECT_REFUSED(parse_yaml(chain(12, 10), "f"), "with aliases expanded");
  EXPECT_REFUSED(parse_yaml(chain(100, 1), "f"), "limit of 64 levels");
}

TEST(Override, ItsKeyIsDecodedLikeItsValue) {
  Value document = parse_yaml("Zoë: 1", "f");
  apply_override(document, "Zo\xEB=Zo\xEB");
  EXPECT_EQ(to_json(document), R"({"Zoë": "Zoë"})");
}

TEST(Override, SetsReplacesAndRemoves) {
  Value document = parse_yaml("game:\n  troops: [1, 2]\n  payoff: ratio\n", "f");
  for (const char* change : {"game.troops[1]=5", "game.troops.0=4", "game.payoff=null",
                             "solver.method=a=b", "absent.key=null"}) {
    apply_override(document, change);
  }
  EXPECT_EQ(to_json(document), R"({"game": {"troops": [4, 5]}, "solver": {"method": "a=b"}})");
  EXPECT_EQ(line_at(document, "game.troops"), 2);
  EXPECT_EQ(line_at(document, "game.troops[1]"), kCommandLine);
  EXPECT_REFUSED(apply_override(document, "game.troops[2]=1"), "has no item '2'");
  EXPECT_REFUSED(apply_override(document, "solver.method.x=1"), "has no item 'x'");
  EXPECT_REFUSED(apply_override(document, "game..troops=1"), "no valid key");
  EXPECT_REFUSED(apply_override(document, "game.troops="), "has no value");
  EXPECT_REFUSED(apply_override(document, "game.troops"), "expected key=value");
}

TEST(Names, TheNearestIsOfferedOnlyIfClose) {
  const std::vector<std::string> valid = {"troops", "weights", "time_limit"};
  EXPECT_EQ(nearest_name("wieghts", valid), "weights");
  EXPECT_EQ(nearest_name("Time-Limit", valid), "time_limit");
  EXPECT_EQ(nearest_name("time", valid), "time_limit");
  EXPECT_EQ(unknown_name("key", "colour", valid),
            "unknown key 'colour'; choose from troops, weights, time_limit");
}

}  // namespace
}  // namespace duelfield
