// yaml-cpp supplies only the events. The tree is built here, where what that library lets pass
// (repeated keys, empty items, cycles, a second document, endless aliases) can be refused.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "base/json.hpp"
#include "formats/document.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

constexpr std::string_view kStandardTag = "tag:yaml.org,2002:";
constexpr const char* kNoBreakSpace = "a no-break space stands where YAML needs a plain space";

/// A value with the measures of its expansion.
struct Node {
  Value value;
  std::size_t values = 1;
  std::size_t bytes = 0;
  std::size_t height = 0;
  bool is_merge_key = false;
};

Value plain_scalar(const std::string& text) {
  if (const auto number = parse_number(text)) {
    return spelled_number(*number, text);
  }
  const bool is_true = text == "true" || text == "True" || text == "TRUE";
  if (!is_true && text != "false" && text != "False" && text != "FALSE") {
    return text;
  }
  Value boolean = is_true;
  boolean.set_spelling(text);
  return boolean;
}

/// yaml-cpp turns the escapes \_ and \N into single bytes, which are not UTF-8.
std::string with_escapes_mended(std::string_view text) {
  std::string mended;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    mended.append(length == 0 ? "\xC2" : "")
        .append(text.substr(0, std::max<std::size_t>(length, 1)));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return mended;
}

class Builder : public YAML::EventHandler {
 public:
  Builder(std::string_view text, const std::string& source) : text_(text), source_(source) {}

  Value take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (std::exchange(started_, true)) {
      fail(mark.line + 1, rest_at(mark).starts_with("---")
                              ? "a second document starts here; a file may hold only one"
                              : "unexpected text after the end of the document");
    }
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Value null;
    for (const char* word : {"null", "Null", "NULL", "~"}) {
      if (rest_at(mark).starts_with(word)) {
        null.set_spelling(word);
      }
    }
    if (null.spelling().empty() && !open_.empty() && open_.back().node.value.is_list()) {
      fail(mark.line + 1, "a list has an empty item; remove it, or write null");
    }
    null.set_line(mark.line + 1);
    count(1, 0, null.line());
    add({std::move(null)}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      fail(mark.line + 1, "an alias refers to a list or map that contains it");
    }
    Node node = found->second;
    node.value.set_line(mark.line + 1);
    check_nesting(node.height, node.value.line());
    count(node.values, node.bytes, node.value.line());
    add(std::move(node), YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    const int line = mark.line + 1;
    check_tag(tag, line);
    if (text.find('\0') != std::string::npos) {
      fail(line, "a text holds a NUL character");
    }
    const bool is_text = tag == "!" || tag.ends_with(":str");
    if (!is_text && text.starts_with("\u00A0")) {
      fail(line, kNoBreakSpace);
    }
    Value value = is_text ? Value(with_escapes_mended(text)) : plain_scalar(text);
    value.set_line(line);
    count(1, text.size(), line);
    add({std::move(value), 1, text.size(), 0, !is_text && text == "<<"}, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Value::list(), mark.line + 1, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Value::map(), mark.line + 1, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    Open& map = open_.back();
    if (const auto position = repeated_key(map.node.value)) {
      const std::string& key = map.node.value.keys()[*position];
      fail(map.node.value.items()[*position].line(),
           fmt::format("the key '{}' appears twice, first on line {}", key,
                       map.node.value[key].line()));
    }
    if (map.merged) {
      merge(*map.merged, map.node.value);
    }
    close();
  }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<Node> key = {};
    std::optional<Value> merged = {};
  };

  [[noreturn]] void fail(int line, const std::string& message) const {
    throw InputError(place(source_, line), message);
  }
  std::string_view rest_at(const YAML::Mark& mark) const {
    return text_.substr(std::min(static_cast<std::size_t>(mark.pos), text_.size()));
  }
  void check_tag(const std::string& tag, int line) const {
    static const std::set<std::string> known = {"str", "int", "float", "bool", "seq", "map"};
    if (tag != "?" && tag != "!" &&
        !(tag.starts_with(kStandardTag) && known.contains(tag.substr(kStandardTag.size())))) {
      fail(line, fmt::format("the tag '{}' is not supported; quote the text if it is a name", tag));
    }
  }
  void check_nesting(std::size_t height, int line) const {
    if (open_.size() + height > kMaximumNesting) {
      fail(line, fmt::format("nesting is past the limit of {} levels", kMaximumNesting));
    }
  }
  void count(std::size_t values, std::size_t bytes, int line) {
    values_ += values;
    bytes_ += bytes;
    if (values_ > kMaximumConfigValues || bytes_ > kMaximumConfigBytes) {
      fail(line, fmt::format(
                     "with aliases expanded, the document is past the limit of {} values or {} MB",
                     kMaximumConfigValues, kMaximumConfigBytes >> 20));
    }
  }

  void open(Value value, int line, const std::string& tag, YAML::anchor_t anchor) {
    check_tag(tag, line);
    check_nesting(1, line);
    count(1, 0, line);
    value.set_line(line);
    open_.push_back({{std::move(value), 1, 0, 1}, anchor});
  }
  void close() {
    Open finished = std::move(open_.back());
    open_.pop_back();
    add(std::move(finished.node), finished.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      root_ = std::move(node.value);
      return;
    }
    Open& parent = open_.back();
    parent.node.values += node.values;
    parent.node.bytes += node.bytes;
    parent.node.height = std::max(parent.node.height, node.height + 1);
    if (parent.node.value.is_list()) {
      parent.node.value.push_back(std::move(node.value));
    } else if (parent.key) {
      add_entry(parent, *std::exchange(parent.key, std::nullopt), std::move(node.value));
    } else if (node.height > 0 || (node.value.is_null() && node.value.spelling().empty())) {
      fail(node.value.line(), "expected a name as a key, got " + node.value.brief());
    } else {
      parent.key = std::move(node);
    }
  }

  void add_entry(Open& map, const Node& key, Value value) const {
    value.set_line(key.value.line());
    if (!key.is_merge_key) {
      map.node.value.append(key.value.text(), std::move(value));
    } else if (std::exchange(map.merged, std::move(value))) {
      fail(key.value.line(), "the key '<<' appears twice; give it a list of maps");
    }
  }

  /// A map's own keys win, and then those of the earlier sources.
  void merge(const Value& sources, Value& map) const {
    std::set<std::string> taken(map.keys().begin(), map.keys().end());
    for (const Value& source : sources.is_list() ? sources : Value::list({sources})) {
      if (!source.is_map()) {
        fail(sources.line(), "'<<' merges a map or a list of maps, got " + source.brief());
      }
      for (std::size_t i = 0; i < source.size(); ++i) {
        if (taken.insert(source.keys()[i]).second) {
          map.append(source.keys()[i], source.items()[i]);
        }
      }
    }
  }

  std::string_view text_;
  const std::string& source_;
  bool started_ = false;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
  Value root_;
};

/// yaml-cpp stores all the tokens of a bracketed list before the first event, so the limit has to
/// be judged from the text. Each value but the first follows one of these marks.
void check_size(std::string_view text, const std::string& source) {
  std::size_t marks = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const bool before_space = at + 1 == text.size() || text[at + 1] == ' ' || text[at + 1] == '\n';
    marks +=
        c == ',' || c == '[' || c == '{' || (before_space && (c == '-' || c == ':' || c == '?'))
            ? 1
            : 0;
  }
  if (marks > kMaximumConfigValues) {
    throw InputError(source, fmt::format("the document is past the limit of {} values; large "
                                         "tables belong in CSV files",
                                         kMaximumConfigValues));
  }
}

std::string cause_of(const YAML::Exception& error, std::string_view text) {
  const std::size_t line_start = std::max(error.mark.pos - error.mark.column, 0);
  const std::string_view line = text.substr(std::min(line_start, text.size()));
  if (line.find('\t') < line.find_first_not_of(" \t")) {
    return "a tab is used for indentation; use spaces";
  }
  static const std::map<std::string, std::string> clearer = {
      {YAML::ErrorMsg::END_OF_SEQ_FLOW, "a list lacks a ',' or its closing ']', here or above"},
      {YAML::ErrorMsg::END_OF_MAP_FLOW, "a map lacks a ',' or its closing '}', here or above"},
      {YAML::ErrorMsg::END_OF_MAP, "unexpected text; check the indentation"},
      {YAML::ErrorMsg::END_OF_SEQ, "unexpected text in a list; check the indentation"},
      {YAML::ErrorMsg::MAP_VALUE, "unexpected ':'; check the indentation, or quote the text"},
      {YAML::ErrorMsg::FLOW_END, "a closing bracket has no partner"},
      {YAML::ErrorMsg::EOF_IN_SCALAR, "a quote is never closed, here or above"}};
  const auto found = clearer.find(error.msg);
  return found != clearer.end() ? found->second : error.msg;
}

}  // namespace

Value parse_yaml(const std::string& text, const std::string& source) {
  check_size(text, source);
  // yaml-cpp misses an open quote if the text ends in a line end, so a comment goes last.
  const bool has_line_end = text.ends_with('\n');
  std::istringstream stream(text + (has_line_end ? "#" : "\n#"));
  Builder builder(text, source);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    if (const std::size_t at = text.find(":\u00A0"); at != std::string::npos) {
      const auto line = 1 + std::count(text.data(), &text[at], '\n');
      throw InputError(place(source, static_cast<int>(line)), kNoBreakSpace);
    }
    const auto lines = std::count(text.begin(), text.end(), '\n') + (has_line_end ? 0 : 1);
    throw InputError(place(source, std::min(error.mark.line + 1, static_cast<int>(lines))),
                     "not valid YAML: " + cause_of(error, text));
  }
  return builder.take();
}

}  // namespace duelfield
