// A duel in which an action puts each of n items on a level from 0 to n - 1, chance draws an item,
// and the lower level wins. An action's numbers are the levels, and coordinate item * n + level is
// 1 where it puts an item.
#pragma once

#include <algorithm>
#include <cstddef>
#include <duelfield/exact.hpp>
#include <duelfield/kit/duel.hpp>
#include <duelfield/kit/names.hpp>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace duelfield::kit {

class LevelDuel : public Duel, public WithQuantities {
 public:
  std::size_t dimension(int /*player*/) const override { return size() * size(); }

  SparseVector embed(int /*player*/, const Action& levels) const override {
    SparseVector embedding;
    for (std::size_t item = 0; item < size(); ++item) {
      embedding.push_back({coordinate(item, static_cast<std::size_t>(levels[item])), 1});
    }
    return embedding;
  }

  void build_payoff(MatrixBuilder& matrix) const override { build(probabilities_, matrix); }

  double payoff(const Action& first, const Action& second) const override {
    double total = 0;
    for (std::size_t item = 0; item < size(); ++item) {
      total += probabilities_[item] * sign(second[item] - first[item]);
    }
    return total;
  }

  Value views(int player, const Mixture& strategy) const override {
    std::size_t used = 1;
    for (const auto& [probability, levels] : strategy) {
      const double deepest = *std::max_element(levels.begin(), levels.end());
      used = std::max(used, static_cast<std::size_t>(deepest) + 1);
    }
    std::vector<double> levels(used);
    std::iota(levels.begin(), levels.end(), words_.first_level);

    const std::vector<double> chances = marginals(player, strategy);
    std::vector<std::vector<double>> by_item;
    Value rows = Value::list();
    for (std::size_t item = 0; item < size(); ++item) {
      const double* own = &chances[coordinate(item, 0)];
      by_item.emplace_back(own, own + used);
      const double expected = std::inner_product(levels.begin(), levels.end(), own, 0.0);
      rows.push_back(Value::list({names_[item], probabilities_[item], expected, own[0]}));
    }
    const std::string item = capitalised(words_.item);
    return Value::list(
        {table_view("Expected " + words_.level + " of each " + words_.item,
                    {item, "Probability", "Expected " + words_.level, words_.chance_of_level_0},
                    rows),
         heatmap_view("Chance of each " + words_.level, {capitalised(words_.level), levels},
                      {item, names_}, by_item)});
  }

  QuantityNames quantity_names(int /*player*/) const override {
    return {"Expected " + words_.level, names_};
  }
  Quantity quantity(int /*player*/, std::size_t item) const override {
    Quantity expected{{}, words_.first_level};
    for (std::size_t level = 1; level < size(); ++level) {
      expected.terms.push_back({coordinate(item, level), static_cast<double>(level)});
    }
    return expected;
  }

 protected:
  /// What the game calls things, as "key", "depth" and "Chance at the root".
  struct Words {
    std::string item;
    std::string level;
    std::string chance_of_level_0;
    double first_level = 0;  ///< What people call level 0.
  };

  /// Reads `probabilities` and the optional `names`.
  LevelDuel(const Value& parameters, Words words)
      : words_(std::move(words)),
        probabilities_(normalised(parameters["probabilities"].numbers())),
        names_(read_names(parameters, "names", size(), words_.item)) {}

  std::size_t size() const { return probabilities_.size(); }
  std::size_t coordinate(std::size_t item, std::size_t level) const {
    return item * size() + level;
  }
  const std::vector<std::string>& names() const { return names_; }

  /// The payoff in either type of number, for a duel that is also WithExact.
  template <class Number>
  void build(const std::vector<Number>& probabilities, MatrixBuilderOf<Number>& matrix) const {
    matrix.range(-1, 1);
    for (std::size_t item = 0; item < size(); ++item) {
      if (probabilities[item] > 0) {
        const Scores levels = Scores::ascending(coordinate(item, 0), size());
        matrix.comparison(-probabilities[item], levels, levels);
      }
    }
  }

  std::vector<double> expected_quality() const override {
    std::vector<double> quality;
    for (const double probability : probabilities_) {
      for (std::size_t level = 0; level < size(); ++level) {
        quality.push_back(-probability * static_cast<double>(level));
      }
    }
    return quality;
  }

 private:
  static std::string capitalised(std::string word) {
    word[0] = static_cast<char>(word[0] - 'a' + 'A');
    return word;
  }

  Words words_;
  std::vector<double> probabilities_;
  std::vector<std::string> names_;
};

}  // namespace duelfield::kit
