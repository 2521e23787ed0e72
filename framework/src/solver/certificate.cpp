#include "solver/certificate.hpp"

#include <utility>

namespace duelfield {
namespace {

Reply best_reply(const Instance& game, int player, const Mixture& opponent, double accuracy) {
  if (std::optional<Reply> reply = game.unbounded_reply(player, opponent)) {
    return *std::move(reply);
  }
  const std::vector<double> gains =
      game.matrix().gains(player, game.marginals(1 - player, opponent));
  Response response = game.best_response(player, gains, accuracy);
  const double earned = dot(game.embed(player, response.action), gains);
  return {std::move(response.action), sign_of(player) * earned + game.matrix().constant,
          response.error};
}

}  // namespace

Guarantee guarantee(const Instance& game, int player, const Mixture& strategy, double accuracy) {
  Reply reply = best_reply(game, 1 - player, strategy, accuracy);
  const double bound = reply.payoff - sign_of(player) * reply.error;
  return {bound, std::move(reply)};
}

}  // namespace duelfield
