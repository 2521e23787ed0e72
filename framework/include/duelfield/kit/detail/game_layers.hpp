// The parts of GameOf. Each layer adds one extension to its base, and passes it on to the sets.
#pragma once

#include <cstddef>
#include <duelfield/plugin.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace duelfield::kit::detail {

template <template <class> class Member, class Set, class = void>
inline constexpr bool kHas = false;
template <template <class> class Member, class Set>
inline constexpr bool kHas<Member, Set, std::void_t<Member<Set>>> = true;

template <class Set>
using Approximates = decltype(std::declval<const Set&>().best(std::vector<double>(), 0.0));
template <class Set>
using Writes = decltype(std::declval<const Set&>().write(Action()));
template <class Set>
using Relaxes = decltype(std::declval<const Set&>().relax(std::declval<ConstraintBuilder&>()));
template <class Set>
using RelaxesExactly = std::enable_if_t<Set::kRelaxationIsExact>;
template <class Set>
using Restricts = decltype(std::declval<const Set&>().best_within(SparseVector()));
template <class Set>
using Repairs = decltype(std::declval<const Set&>().repair(Action(), nullptr));
template <class Set>
using Formulates = decltype(std::declval<const Set&>().formulation_size(std::vector<bool>()));
template <class Set>
using Enumerates = decltype(std::declval<const Set&>().enumerate(std::size_t()));
template <class Set>
using Names = decltype(std::declval<const Set&>().coordinate_name(std::size_t()));

template <class First, class Second>
class RequiredParts : public Game {
 public:
  RequiredParts(First first_set, Second second_set)
      : first_(std::move(first_set)), second_(std::move(second_set)) {}

  const First& first() const { return first_; }
  const Second& second() const { return second_; }

  std::size_t dimension(int player) const override {
    return player == 0 ? first_.dimension() : second_.dimension();
  }
  SparseVector embed(int player, const Action& action) const override {
    return player == 0 ? first_.embed(action) : second_.embed(action);
  }
  Response best_response(int player, const std::vector<double>& objective,
                         double accuracy) const override {
    return player == 0 ? respond(first_, objective, accuracy)
                       : respond(second_, objective, accuracy);
  }
  Value write_action(int player, const Action& action) const override {
    return player == 0 ? write(first_, action) : write(second_, action);
  }
  Action read_action(int player, const Value& written) const override {
    return player == 0 ? first_.read(written) : second_.read(written);
  }

 private:
  template <class Set>
  static Response respond(const Set& set, const std::vector<double>& objective,
                          [[maybe_unused]] double accuracy) {
    if constexpr (kHas<Approximates, Set>) {
      return set.best(objective, accuracy);
    } else {
      return {set.best(objective)};
    }
  }

  template <class Set>
  static Value write([[maybe_unused]] const Set& set, const Action& action) {
    if constexpr (kHas<Writes, Set>) {
      return set.write(action);
    } else {
      return action;
    }
  }

  First first_;
  Second second_;
};

template <class Base>
struct RelaxationLayer : Base, WithRelaxation {
  using Base::Base;
  void relax(int player, ConstraintBuilder& constraints) const override {
    player == 0 ? this->first().relax(constraints) : this->second().relax(constraints);
  }
};

template <class Base>
struct RestrictionLayer : Base, WithRestrictedOracle {
  using Base::Base;
  std::optional<Action> best_within(int player, const SparseVector& objective) const override {
    return player == 0 ? this->first().best_within(objective)
                       : this->second().best_within(objective);
  }
};

template <class Base>
struct RepairLayer : Base, WithRepair {
  using Base::Base;
  std::optional<Action> repair(int player, const Action& last,
                               const double* scores) const override {
    return player == 0 ? this->first().repair(last, scores) : this->second().repair(last, scores);
  }
};

template <class Base>
class FormulationLayer : public Base, public WithFormulation {
 public:
  using Base::Base;
  double formulation_size(int player, const std::vector<bool>& used) const override {
    return player == 0 ? size_of(this->first(), used) : size_of(this->second(), used);
  }
  void formulate(int player, const std::vector<bool>& used,
                 ConstraintBuilder& constraints) const override {
    player == 0 ? hull_of(this->first(), used, constraints)
                : hull_of(this->second(), used, constraints);
  }

 private:
  template <class Set>
  static double size_of([[maybe_unused]] const Set& set,
                        [[maybe_unused]] const std::vector<bool>& used) {
    if constexpr (kHas<Formulates, Set>) {
      return set.formulation_size(used);
    } else {
      return 0;
    }
  }

  /// Where no coordinate is negative, those actions that are zero on some make a face of the hull.
  template <class Set>
  static void hull_of(const Set& set, const std::vector<bool>& used,
                      ConstraintBuilder& constraints) {
    if constexpr (kHas<Formulates, Set>) {
      set.formulate(used, constraints);
    } else {
      set.relax(constraints);
      for (std::size_t index = 0; index < used.size(); ++index) {
        if (!used[index]) {
          constraints.bounds(index, 0, 0);
        }
      }
    }
  }
};

template <class Base>
struct EnumerationLayer : Base, WithEnumerator {
  using Base::Base;
  std::vector<Action> enumerate(int player, std::size_t limit) const override {
    return player == 0 ? this->first().enumerate(limit) : this->second().enumerate(limit);
  }
};

template <class Base>
struct NamingLayer : Base, WithCoordinateNames {
  using Base::Base;
  std::string coordinate_name(int player, std::size_t coordinate) const override {
    return player == 0 ? this->first().coordinate_name(coordinate)
                       : this->second().coordinate_name(coordinate);
  }
};

template <class First, class Second>
struct Layers {
  template <bool kWanted, template <class> class Layer, class Base>
  using Add = std::conditional_t<kWanted, Layer<Base>, Base>;
  template <template <class> class Member>
  static constexpr bool kInBoth = kHas<Member, First>&& kHas<Member, Second>;
  /// An exact relaxation serves as a formulation, if the other set has need of one.
  static constexpr bool kFormulates = kInBoth<Formulates> ||
                                      (kHas<Formulates, First> && kHas<RelaxesExactly, Second>) ||
                                      (kHas<RelaxesExactly, First> && kHas<Formulates, Second>);

  using Relaxed = Add<kInBoth<Relaxes>, RelaxationLayer, RequiredParts<First, Second>>;
  using Restricted = Add<kInBoth<Restricts>, RestrictionLayer, Relaxed>;
  using Repaired = Add<kInBoth<Repairs>, RepairLayer, Restricted>;
  using Formulated = Add<kFormulates, FormulationLayer, Repaired>;
  using Enumerated = Add<kInBoth<Enumerates>, EnumerationLayer, Formulated>;
  using All = Add<kInBoth<Names>, NamingLayer, Enumerated>;
};

}  // namespace duelfield::kit::detail
