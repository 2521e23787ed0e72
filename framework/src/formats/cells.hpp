// The evidence that cells give: whether they are numbers or names, and what a heading says.
#pragma once

#include <duelfield/value.hpp>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

namespace duelfield {

using Cells = std::span<const Value>;

enum class CellKind {
  kEmpty,
  kNumber,
  kBroken,   ///< A mistyped or missing number: `1O`, `5*`, `NA`, `-`.
  kUnclear,  ///< That, or a name: `3a`, `<5`, `none`.
  kWord
};

CellKind kind_of(const Value& cell);

/// Whether a cell is a text that could be a name, rather than a number, sound or faulty.
inline bool is_label(const Value& cell) { return kind_of(cell) >= CellKind::kUnclear; }
inline bool is_word(const Value& cell) { return kind_of(cell) == CellKind::kWord; }
/// Empty, or a mark such as `-`, `x` or `NA`, as on the diagonal of a match-up table.
bool is_blank(const Value& cell);
/// Digits alone, as a program writes an index. `1.0` is none.
bool is_numeral(const Value& cell);
bool is_year(const Value& cell);

/// Why a cell is not a number, as "'1,234' could mean 1234 or 1.234; ...".
std::string why_not_a_number(const Value& cell);

/// Whether the cells along an edge are names. They vote, so one mistyped entry makes no header.
bool are_names(Cells cells);
/// 0, 1, 2, ... or 1, 2, 3, ...
bool counts_up(Cells cells);
/// Headings such as `a`, `b`, `c` or `V1`, `V2`, `V3`, of which none can be told from the others.
bool are_one_family(Cells headings);

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices);
/// A heading's form for comparison: folded, and without a comment mark before it.
std::string heading_of(const Value& cell);
/// `id`, `index` or `Unnamed: 0`, which never head data.
bool heads_an_index(const Value& heading);
/// `state`, `strategy` or `mine\theirs`, which mostly stand in a corner, above labels.
bool heads_labels(const Value& heading);

/// The first few, as "0, 1, 2, ...".
std::string excerpt(Cells cells);

}  // namespace duelfield
