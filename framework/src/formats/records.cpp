#include "formats/records.hpp"

#include <algorithm>
#include <map>

#include "formats/number.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

constexpr std::size_t kSampleBytes = 1 << 17;

bool is_number(std::string_view text) {
  return parse_grouped_number(text, '.') || parse_grouped_number(text, ',');
}

/// What splitting at one delimiter makes of a text.
struct Trial {
  std::size_t records = 0;
  std::size_t numbers = 0;
  std::size_t stray_quotes = 0;
  std::size_t agreeing = 0;         ///< Records of the commonest width above 1.
  std::size_t numeric_records = 0;  ///< Records of nothing but numbers.
  bool splits_last = false;

  /// Decimal commas split evenly too, but into fewer numbers than the true delimiter gives. A mark
  /// on only a line or two at the top is punctuation in a title.
  double score() const {
    const bool splits = splits_last || agreeing > 2 || 2 * agreeing >= records;
    return splits && agreeing > 0 && agreeing + numbers > stray_quotes
               ? static_cast<double>(agreeing + numbers - stray_quotes)
               : 0;
  }
};

Trial try_delimiter(std::string_view text, char delimiter) {
  Trial trial;
  std::map<std::size_t, std::size_t> widths;
  RecordReader reader(text, delimiter);
  std::size_t width = 0;
  std::size_t filled = 0;
  std::size_t numbers = 0;
  for (RawField field; reader.next(field);) {
    ++width;
    filled += field.text.empty() ? 0 : 1;
    numbers += is_number(field.text) ? 1 : 0;
    if (!reader.at_record_end()) {
      continue;
    }
    if (filled > 0) {
      ++trial.records;
      trial.splits_last = width > 1;
      trial.numbers += numbers;
      trial.numeric_records += numbers == filled ? 1 : 0;
      trial.agreeing = std::max(trial.agreeing, width > 1 ? ++widths[width] : 0);
    }
    width = filled = numbers = 0;
  }
  trial.stray_quotes = reader.stray_quotes();
  return trial;
}

/// The start of a text, cut at a line end unless its lines are very long.
std::string_view sample_of(std::string_view text) {
  const std::string_view start = text.substr(0, kSampleBytes);
  const std::size_t end = start.rfind('\n');
  return start.size() < text.size() && end > kSampleBytes / 2 ? start.substr(0, end) : start;
}

}  // namespace

std::size_t RecordReader::past_spaces(std::size_t at) const {
  while (at < text_.size() && (text_[at] == ' ' || (text_[at] == '\t' && delimiter_ != '\t'))) {
    ++at;
  }
  return at;
}

bool RecordReader::ends_field(std::size_t at) const {
  return at == text_.size() || text_[at] == delimiter_ || text_[at] == '\n';
}

/// False, with nothing read, if the quotes do not enclose the whole field.
bool RecordReader::read_quoted(RawField& field) {
  std::size_t close = text_.find('"', at_ + 1);
  while (close != std::string_view::npos && text_.substr(close, 2) == "\"\"") {
    close = text_.find('"', close + 2);
  }
  const std::string_view inside = text_.substr(at_ + 1, close - at_ - 1);
  const auto breaks = static_cast<int>(std::count(inside.begin(), inside.end(), '\n'));
  if (close != std::string_view::npos) {
    const std::size_t after = delimiter_ == ' ' ? close + 1 : past_spaces(close + 1);
    if (ends_field(after)) {
      field = {trim(inside), true, line_};
      line_ += breaks;
      at_ = after;
      return true;
    }
  }
  ++stray_quotes_;
  if (close == std::string_view::npos || breaks > 0) {
    unclosed_line_ = line_;
  }
  return false;
}

bool RecordReader::next(RawField& field) {
  if (at_record_end_ && at_ >= text_.size()) {
    return false;
  }
  at_ = past_spaces(at_);
  if (at_ == text_.size() || text_[at_] != '"' || !read_quoted(field)) {
    if (unclosed_line_ != 0) {
      return false;
    }
    const std::size_t start = at_;
    if (delimiter_ == ' ' && text_.substr(at_).starts_with("# ")) {  // As NumPy writes a header.
      at_ = std::min(text_.find('\n', at_), text_.size());
    }
    while (!ends_field(at_)) {
      ++at_;
    }
    field = {trim(text_.substr(start, at_ - start)), false, line_};
  }
  at_record_end_ = at_ == text_.size() || text_[at_] == '\n';
  line_ += at_record_end_ ? 1 : 0;
  at_ = std::min(at_ + 1, text_.size());
  return true;
}

char find_delimiter(std::string_view text) {
  const std::string_view sample = sample_of(text);
  char best = kNoDelimiter;
  double best_score = 0;
  for (const char delimiter : {'\t', ';', ',', '|'}) {  // The first wins a tie.
    const Trial trial = try_delimiter(sample, delimiter);
    if (trial.score() > best_score || (trial.records == 0 && trial.stray_quotes == 0)) {
      best = delimiter;
      best_score = trial.score();
    }
  }
  if (best != ';' && best != '\t' && try_delimiter(sample, best).numeric_records == 0) {
    const Trial spaced = try_delimiter(sample, ' ');
    if (spaced.score() > best_score && 2 * spaced.numeric_records >= spaced.records) {
      return ' ';
    }
  }
  return best;
}

}  // namespace duelfield
