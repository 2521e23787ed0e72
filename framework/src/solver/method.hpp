// What the scheduler needs of a method. To add one, implement this and list it in methods.cpp.
#pragma once

#include <duelfield/builders.hpp>
#include <stdexcept>
#include <string>

namespace duelfield {

/// The share of the time that a method gets while another expects to finish sooner. It insures
/// against a wrong forecast, and is small beside the benchmark's noise.
inline constexpr double kUsualSideShare = 0.05;

/// Until the gap is this narrow there is no answer to speak of, and a method that can soon give one
/// may ask for a larger share.
inline constexpr double kUsefulGap = 0.04;
inline constexpr double kUrgentSideShare = 0.2;

/// A method's forecast, in the units of cost.hpp. One that is all infinite waits until no other
/// method is left, and one that is all zero goes at once.
struct Bid {
  double to_offer = kInfinity;   ///< From now until it next offers a strategy.
  double to_finish = kInfinity;  ///< From now until it meets the tolerance.
  double side_share = kUsualSideShare;
};

struct Step {
  enum class Then {
    kGoOn,
    kNewRound,  ///< It has offered its best, which should have closed most of the gap.
    kRetire     ///< It can do no more.
  };
  double cost = 0;
  std::string work;    ///< What it did, with sizes.
  std::string ending;  ///< Why it stopped.
  Then then = Then::kGoOn;
};

/// A method offers strategies to the Search that it was made for. It never sets a bound or a
/// status, and never calls another method. Its constructor does no work.
class SteppedMethod {
 public:
  virtual ~SteppedMethod() = default;
  virtual Bid bid() = 0;
  /// A bounded piece of work, which polls the search. Any exception but a plugin's drops the
  /// method.
  virtual Step step() = 0;
};

/// A numerical routine broke down.
class MethodFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace duelfield
