#include "solver/decomposition/projection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/kernels.hpp"
#include "solver/cost.hpp"

namespace duelfield {
namespace {

// The factor of a larger corral would take more than a gigabyte.
constexpr std::size_t kLargestCorral = 12'000;

// Steps that fail to come nearer, which only rounding can cause.
constexpr int kMostSetbacks = 5;
// Wolfe's method takes a few steps for each position, so this many means that it cycles.
constexpr std::size_t kLeastSteps = 1000;
constexpr std::size_t kStepsPerPosition = 50;
// The residual's rounding errors shrink with it only if they are cleared after each such fall.
constexpr double kFallPerOrthogonalisation = 1e-2;
// Relative to the residual, anything smaller is rounding.
constexpr double kRounding = 1e-13;
// Shares of the squared distance that an action may still gain. Any below 1 proves that the target
// is outside; a cut is only as exact as its share.
constexpr double kSeparatingShare = 0.5;
constexpr double kExactShare = 1e-10;

double product(const Vertex& vertex, const std::vector<double>& vector) {
  return dot(vertex.embedding, vector) + vector.back();
}

}  // namespace

Projection::Projection(Face face, std::vector<double> target, double mass,
                       std::function<void()> poll)
    : face_(std::move(face)),
      mass_(mass),
      poll_(std::move(poll)),
      residual_(std::move(target)),
      scattered_(face_.size() + 1) {
  residual_.push_back(mass);
}

double Projection::distance() const {
  return std::sqrt(kernels::dot(residual_.size(), residual_.data(), residual_.data()));
}

bool Projection::admit(Vertex vertex, double weight) {
  add_scaled(scattered_, 1, vertex.embedding);
  scattered_.back() = 1;
  std::vector<double> products(corral_.size());
  for (std::size_t i = 0; i < corral_.size(); ++i) {
    products[i] = product(corral_[i], scattered_);
  }
  const double square = product(vertex, scattered_);
  add_scaled(scattered_, -1, vertex.embedding);
  if (corral_.size() == kLargestCorral || !factor_.append(std::move(products), square)) {
    return false;
  }
  add_scaled(residual_, -weight, vertex.embedding);
  residual_.back() -= weight;
  pending_.push_back(product(vertex, residual_) / factor_.last_pivot());
  corral_.push_back(std::move(vertex));
  weights_.push_back(weight);
  return true;
}

void Projection::seed(std::span<const WeightedAction> plays) {
  for (const auto& [weight, action] : plays) {
    poll_();
    if (std::optional<Vertex> vertex = face_.vertex(action)) {
      admit(*std::move(vertex), weight);
    }
  }
  reorthogonalise();
}

void Projection::reorthogonalise() {
  for (std::size_t i = 0; i < corral_.size(); ++i) {
    pending_[i] = product(corral_[i], residual_);
  }
  factor_.solve_transposed(pending_);
  descend();
}

void Projection::descend() {
  std::vector<double> moved(corral_.size());
  const auto settle = [&](std::size_t i) {
    add_scaled(residual_, -moved[i], corral_[i].embedding);
    residual_.back() -= moved[i];
  };
  for (bool blocked = true; blocked;) {
    poll_();
    std::vector<double> direction = pending_;
    factor_.solve(direction);
    cost_ += cost::kStreamed * static_cast<double>(corral_.size() * corral_.size());
    double step = 1;
    std::size_t leaving = corral_.size();
    for (std::size_t i = 0; i < corral_.size(); ++i) {
      if (weights_[i] + step * direction[i] < 0) {
        step = std::max(0.0, -weights_[i] / direction[i]);
        leaving = i;
      }
    }
    for (std::size_t i = 0; i < corral_.size(); ++i) {
      weights_[i] += step * direction[i];
      moved[i] += step * direction[i];
      pending_[i] *= 1 - step;
    }
    blocked = leaving < corral_.size();
    if (blocked) {
      settle(leaving);
      factor_.remove(leaving, pending_);
      const auto position = static_cast<std::ptrdiff_t>(leaving);
      corral_.erase(corral_.begin() + position);
      weights_.erase(weights_.begin() + position);
      moved.erase(moved.begin() + position);
    }
  }
  for (std::size_t i = 0; i < corral_.size(); ++i) {
    settle(i);
  }
}

// The residual r has r . target = |r|^2, while every mixture of the face's actions has at most the
// oracle's gain. So a gain below |r|^2 separates the target.
std::optional<double> Projection::iterate(double wanted, double share) {
  const std::size_t most_steps = kLeastSteps + kStepsPerPosition * face_.size();
  double last_orthogonalised = distance();
  int setbacks = 0;
  for (std::size_t step = 0;; ++step) {
    if (distance() < kFallPerOrthogonalisation * last_orthogonalised) {
      reorthogonalise();
      last_orthogonalised = distance();
    }
    const double before = distance();
    if (before <= wanted) {
      return std::nullopt;
    }
    const double accuracy = std::max(share * before * before / 2, kRounding * before);
    Face::Answer answer = face_.maximise({residual_.data(), face_.size()}, accuracy, before);
    cost_ += face_.oracle_cost();
    const double gain = (answer.bound + residual_.back()) * mass_ / (before * before);
    if (gain <= share || !answer.vertex || setbacks == kMostSetbacks || step == most_steps) {
      return gain < 1 && std::isfinite(gain) ? std::optional(answer.bound) : std::nullopt;
    }
    if (admit(*std::move(answer.vertex), 0)) {
      descend();
    }
    if (!(distance() < before)) {
      ++setbacks;
      reorthogonalise();
    }
  }
}

bool Projection::reach(double wanted) {
  iterate(wanted, kSeparatingShare);
  return distance() <= wanted;
}

std::optional<Cut> Projection::separate(double wanted) {
  const std::optional<double> bound = iterate(wanted, kExactShare);
  std::vector<double> normal(residual_.begin(), residual_.end() - 1);
  double largest = 0;
  for (const double entry : normal) {
    largest = std::max(largest, std::abs(entry));
  }
  if (!bound || largest == 0) {
    return std::nullopt;
  }
  for (double& entry : normal) {
    entry = std::abs(entry) > kRounding / 10 * largest ? entry / largest : 0;
  }
  return Cut{face_.scatter(normal), *bound / largest};
}

Mixture Projection::mixture() const {
  Mixture result;
  for (std::size_t i = 0; i < corral_.size(); ++i) {
    result.push_back({weights_[i], corral_[i].action});
  }
  return result;
}

}  // namespace duelfield
