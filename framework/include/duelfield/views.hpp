// The views that WithDisplay::views may list. A label is a number or a text.
#pragma once

#include <duelfield/value.hpp>
#include <string>
#include <vector>

namespace duelfield {

/// Printed in summaries as well as reports. `rows` is a list of lists of numbers or texts.
inline Value table_view(const std::string& title, const std::vector<std::string>& columns,
                        const Value& rows) {
  return Value::map({{"kind", "table"}, {"title", title}, {"columns", columns}, {"rows", rows}});
}

struct Axis {
  std::string title;
  Value labels;
};

/// values[j][i] is the probability at the j-th label of `y` and the i-th of `x`.
inline Value heatmap_view(const std::string& title, const Axis& x, const Axis& y,
                          const std::vector<std::vector<double>>& values) {
  return Value::map({{"kind", "heatmap"},
                     {"title", title},
                     {"x_title", x.title},
                     {"y_title", y.title},
                     {"x", x.labels},
                     {"y", y.labels},
                     {"values", values}});
}

inline Value distribution_view(const std::string& title, const Axis& x,
                               const std::vector<double>& probabilities) {
  return Value::map({{"kind", "distribution"},
                     {"title", title},
                     {"x_title", x.title},
                     {"x", x.labels},
                     {"values", probabilities}});
}

/// `edges` is a list of [node index, node index, probability].
inline Value graph_view(const std::string& title, const std::vector<std::string>& nodes,
                        const Value& edges) {
  return Value::map({{"kind", "graph"}, {"title", title}, {"nodes", nodes}, {"edges", edges}});
}

}  // namespace duelfield
