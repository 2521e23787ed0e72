#include "formats/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "formats/text.hpp"

namespace duelfield {
namespace {

using namespace std::string_view_literals;

/// Typesetting turns a hyphen into either of the last two.
constexpr std::array kMinusSigns = {"-"sv, "\u2212"sv, "\u2013"sv};
constexpr std::array kGroupMarks = {"."sv,      ","sv,      " "sv,      "'"sv,
                                    "\u2019"sv, "\u00A0"sv, "\u2009"sv, "\u202F"sv};

/// Reads one decimal number, and rewrites it in the form that from_chars takes.
class Decimal {
 public:
  Decimal(std::string_view text, char mark, bool grouped)
      : rest_(trim(text)), mark_(mark), grouped_(grouped) {}

  std::optional<double> read(bool percent) {
    sign();
    std::size_t digit_count = whole_part();
    if (take({&mark_, 1})) {
      plain_ += '.';
      digit_count += digits();
    }
    const bool has_exponent = take("e") || take("E");
    if (has_exponent) {
      plain_ += 'e';
      sign();
      digits();
    } else if (percent) {
      plain_ += "e-2";  // Rounds once, so that 12.3% equals 0.123.
    }
    double number = 0;
    const char* const last = plain_.data() + plain_.size();
    if (digit_count == 0 || !rest_.empty()) {
      return std::nullopt;
    }
    const auto [end, error] = std::from_chars(plain_.data(), last, number);
    if (error != std::errc() || end != last) {
      return std::nullopt;
    }
    return percent && has_exponent ? number / 100 : number;
  }

 private:
  bool take(std::string_view token) {
    const bool found = rest_.starts_with(token);
    rest_.remove_prefix(found ? token.size() : 0);
    return found;
  }
  void sign() {
    if (std::any_of(kMinusSigns.begin(), kMinusSigns.end(), [&](auto s) { return take(s); })) {
      plain_ += '-';
    } else {
      take("+");
    }
  }
  static std::size_t count_digits(std::string_view text) {
    const auto end =
        std::find_if(text.begin(), text.end(), [](char c) { return c < '0' || c > '9'; });
    return static_cast<std::size_t>(end - text.begin());
  }
  std::size_t digits() {
    const std::size_t count = count_digits(rest_);
    plain_ += rest_.substr(0, count);
    rest_.remove_prefix(count);
    return count;
  }
  std::size_t whole_part() {
    const bool leading_zero = rest_.starts_with('0');
    const std::size_t count = digits();
    if (!grouped_ || leading_zero || count == 0 || count > 3 || rest_.starts_with(mark_)) {
      return count;
    }
    for (const std::string_view separator : kGroupMarks) {
      if (rest_.starts_with(separator)) {
        while (rest_.starts_with(separator) && count_digits(rest_.substr(separator.size())) == 3) {
          take(separator);
          digits();
        }
        break;
      }
    }
    return count;
  }

  std::string_view rest_;
  char mark_;
  bool grouped_;
  std::string plain_;
};

std::optional<double> parse(std::string_view text, char mark, bool grouped) {
  text = trim(text);
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto above = Decimal(text.substr(0, slash), mark, grouped).read(false);
    const auto below = Decimal(text.substr(slash + 1), mark, grouped).read(false);
    if (!above || !below || *below == 0 || !std::isfinite(*above / *below)) {
      return std::nullopt;
    }
    return *above / *below;
  }
  const bool percent = text.ends_with('%');
  text.remove_suffix(percent ? 1 : 0);
  return Decimal(text, mark, grouped).read(percent);
}

}  // namespace

std::optional<double> parse_number(std::string_view text) { return parse(text, '.', false); }

std::optional<double> parse_grouped_number(std::string_view text, char decimal_mark) {
  text = trim(text);
  if (text.size() > 2 && text.starts_with('(') && text.ends_with(')')) {
    const auto size = parse(text.substr(1, text.size() - 2), decimal_mark, true);
    const bool is_unsigned = text[1] == decimal_mark || (text[1] >= '0' && text[1] <= '9');
    return size && is_unsigned ? std::optional(0 - *size) : std::nullopt;
  }
  return parse(text, decimal_mark, true);
}

Value spelled_number(double number, std::string_view spelling) {
  Value value = number;
  if (number_text(number) != spelling) {
    value.set_spelling(std::string(spelling));
  }
  return value;
}

}  // namespace duelfield
