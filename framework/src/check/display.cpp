// Views, names and statistics, against the shapes that extensions.h states.
#include <algorithm>
#include <cmath>

#include "check/checks.hpp"

namespace duelfield::check {
namespace {

constexpr std::size_t kActionTexts = 20;
constexpr std::size_t kCoordinateNames = 1000;

// These throw InputError, as Value's own accessors do, with the key that is wrong.

const Value& list_at(const Value& view, const char* key) {
  if (!view[key].is_list()) {
    throw InputError(key, "expected a list, got " + view[key].brief());
  }
  return view[key];
}

void require_texts(const Value& view, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (!view[key].is_text()) {
      throw InputError(key, "expected a text, got " + view[key].brief());
    }
  }
}

bool is_finite(const Value& item) { return item.is_number() && std::isfinite(item.number()); }
bool is_label(const Value& item) { return item.is_text() || is_finite(item); }
bool is_text(const Value& item) { return item.is_text(); }
bool is_list(const Value& item) { return item.is_list(); }
bool is_probability(const Value& item) {
  return item.is_number() && item.number() >= -kRounding && item.number() <= 1 + kRounding;
}

void require_items(const char* key, const Value& list, std::size_t length,
                   bool (*suits)(const Value&), const char* kind) {
  if (!list.is_list() || list.size() != length || !std::all_of(list.begin(), list.end(), suits)) {
    throw InputError(key, fmt::format("expected {} {}, got {}", length, kind, shown(list)));
  }
}

std::size_t count_labels(const Value& view, const char* key) {
  const Value& labels = list_at(view, key);
  require_items(key, labels, labels.size(), is_label, "numbers or texts");
  return labels.size();
}

void require_graph(const Value& view) {
  const std::size_t nodes = count_labels(view, "nodes");
  for (const Value& edge : list_at(view, "edges")) {
    require_items("edges", edge, 3, is_finite, "numbers");
    edge[0].index(nodes);
    edge[1].index(nodes);
    require_items("edges", Value::list({edge[2]}), 1, is_probability, "probability");
  }
}

void require_view(const Value& view) {
  require_texts(view, {"kind", "title"});
  const std::string kind = view["kind"].text();
  if (kind == "table") {
    const std::size_t columns = count_labels(view, "columns");
    for (const Value& row : list_at(view, "rows")) {
      require_items("rows", row, columns, is_label, "numbers or texts");
    }
  } else if (kind == "heatmap") {
    require_texts(view, {"x_title", "y_title"});
    require_items("values", view["values"], count_labels(view, "y"), is_list, "lists, one per y");
    const std::size_t width = count_labels(view, "x");
    for (const Value& row : view["values"]) {
      require_items("values", row, width, is_finite, "numbers, one per x");
    }
  } else if (kind == "distribution") {
    require_texts(view, {"x_title"});
    require_items("values", view["values"], count_labels(view, "x"), is_probability,
                  "probabilities");
  } else if (kind == "graph") {
    require_graph(view);
  }
}

void check_views(const Subject& subject, int player, const Mixture& strategy) {
  const std::string source = fmt::format("views(player {}, {})", player, shown(strategy));
  const Value views = subject.call(source, [&] { return subject.game().views(player, strategy); });
  if (!views.is_list() && !views.is_null()) {
    refute("{}\ngave {}, not a list of views", source, views.brief());
  }
  for (std::size_t i = 0; i < views.size(); ++i) {
    try {
      require_view(views[i]);
    } catch (const InputError& error) {
      refute("{}\ngave a malformed view, at position {}: {}", source, i, error.what());
    }
  }
}

void check_action_text(const Subject& subject, int player, const Action& action) {
  const std::string source = fmt::format("action_text(player {}, {})", player, shown(action));
  const Value text =
      subject.call(source, [&] { return subject.game().action_text(player, action); });
  if (!text.is_text() && !text.is_null()) {
    refute("{}\ngave {}, not a text", source, shown(text));
  }
}

void check_column_names(const Subject& subject, int player) {
  const std::string source = fmt::format("column_names(player {})", player);
  const Value names = subject.call(source, [&] { return subject.game().column_names(player); });
  if (names.is_null()) {
    return;
  }
  if (!names.is_list() || !std::all_of(names.begin(), names.end(), is_text)) {
    refute("{}\ngave {}, not a list of texts", source, shown(names));
  }
  for (const KnownAction& action : subject.known(player)) {
    if (names.size() != (action.written.is_list() ? action.written.size() : 1)) {
      refute("{}\ngave {}, which does not match the action {}", source, shown(names),
             shown(action.written));
    }
  }
}

}  // namespace

std::string check_display(Subject& subject) {
  subject.require(DF_DISPLAY);
  for (const int player : {0, 1}) {
    for (const std::size_t size : {1, 2, 10}) {
      check_views(subject, player, subject.any_mixture(player, size));
    }
    for (Trials trials(kActionTexts); trials.next();) {
      check_action_text(subject, player, subject.any_action(player).numbers);
    }
    check_column_names(subject, player);
  }
  return "views, action texts and column names are well formed";
}

std::string check_coordinate_names(Subject& subject) {
  subject.require(DF_COORDINATE_NAMES);
  for (const int player : {0, 1}) {
    const std::size_t dimension = subject.game().dimension(player);
    for (Trials trials(std::min(dimension, kCoordinateNames)); trials.next();) {
      // From both ends, where a slip in an index shows.
      const std::size_t half = trials.index() / 2;
      const std::size_t index = trials.index() % 2 == 0 ? half : dimension - 1 - half;
      const std::string source = fmt::format("coordinate_name(player {}, {})", player, index);
      const Value name =
          subject.call(source, [&] { return subject.game().coordinate_name(player, index); });
      if (!name.is_text()) {
        refute("{}\ngave {}, not a text", source, shown(name));
      }
    }
  }
  return "are texts";
}

std::string check_statistics(Subject& subject) {
  subject.require(DF_STATISTICS);
  for (const int player : {0, 1}) {
    const Mixture first = subject.any_mixture(0, 2);
    const Mixture second = subject.any_mixture(1, 2);
    const std::string source =
        fmt::format("statistics(player {}, {}, {})", player, shown(first), shown(second));
    const Value figures =
        subject.call(source, [&] { return subject.game().statistics(player, first, second); });
    if (!figures.is_map() || !std::all_of(figures.begin(), figures.end(), is_finite)) {
      refute("{}\ngave {}, not a map from names to numbers", source, shown(figures));
    }
  }
  return "are finite numbers";
}

}  // namespace duelfield::check
