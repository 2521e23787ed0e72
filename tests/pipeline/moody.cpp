// Matching pennies, with a prize added to player 1's payoff, that misbehaves on request.
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <duelfield/plugin.hpp>
#include <fstream>
#include <string>
#include <vector>

namespace {

using namespace duelfield;

constexpr unsigned kNapMicroseconds = 10'000;

void misbehave(const std::string& mood) {
  if (mood == "crash") {
    std::puts("last words");
    std::abort();
  }
  if (mood == "exit") {
    ::_exit(0);
  }
  if (mood == "throw") {
    throw std::runtime_error("a tantrum");
  }
  if (mood == "chatter") {
    const char* threads = std::getenv("OPENBLAS_NUM_THREADS");
    std::printf("BLAS threads: %s\n", threads != nullptr ? threads : "any");
  }
  constexpr std::size_t kBite = 16 << 20;
  constexpr std::size_t kMostBites = 64;
  std::vector<std::string> hoard;
  while (mood == "hang" || (mood == "hoard" && hoard.size() < kMostBites)) {
    hoard.emplace_back(mood == "hoard" ? kBite : 0, 'x');
    ::usleep(kNapMicroseconds);
  }
}

class Moody final : public Game {
 public:
  static Description describe() {
    return {"moody",
            "Matching pennies that misbehaves",
            "The value is the prize.",
            {Parameter::number("prize", "Added to every payoff.").by_default("0"),
             Parameter::text("mood", "What the oracle does.").by_default("\"calm\""),
             Parameter::text("first_mood", "What the constructor does.").by_default("\"calm\""),
             Parameter::text("late_mood", "What reading an action does.").by_default("\"calm\""),
             Parameter::text("gate", "The oracle notes its process in GATE.log, and awaits GATE.")
                 .by_default("\"\"")}};
  }

  explicit Moody(const Value& parameters)
      : prize_(parameters["prize"].number()),
        mood_(parameters["mood"].text()),
        late_mood_(parameters["late_mood"].text()),
        gate_(parameters["gate"].text()) {
    misbehave(parameters["first_mood"].text());
  }

  std::size_t dimension(int /*player*/) const override { return 2; }

  SparseVector embed(int /*player*/, const Action& action) const override {
    return {{static_cast<std::size_t>(action[0]), 1}};
  }

  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.dense(1, matrix.table(2, 2, {1, -1, -1, 1}));
    matrix.constant(prize_);
    matrix.range(prize_ - 1, prize_ + 1);
  }

  Response best_response(int /*player*/, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    if (!gate_.empty() && !std::exchange(arrived_, true)) {
      std::ofstream(gate_ + ".log", std::ios::app) << ::getpid() << '\n';
      while (::access(gate_.c_str(), F_OK) != 0) {
        ::usleep(kNapMicroseconds);
      }
    }
    misbehave(mood_);
    return {{objective[1] > objective[0] ? 1.0 : 0.0}};
  }

  Value write_action(int /*player*/, const Action& action) const override {
    return action[0] == 0 ? "heads" : "tails";
  }

  Action read_action(int /*player*/, const Value& written) const override {
    misbehave(late_mood_);
    if (written != Value("heads") && written != Value("tails")) {
      throw InputError("expected heads or tails, got " + written.brief());
    }
    return {written == Value("heads") ? 0.0 : 1.0};
  }

 private:
  double prize_;
  std::string mood_;
  std::string late_mood_;
  std::string gate_;
  mutable bool arrived_ = false;
};

}  // namespace

DUELFIELD_PLUGIN(Moody)
