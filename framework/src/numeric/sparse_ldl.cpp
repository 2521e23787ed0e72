#include "numeric/sparse_ldl.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace duelfield {
namespace {

using kernels::Block;

// A panel this thin, or this short, is factored without matrix products.
constexpr std::size_t kThinPanel = 8;
constexpr std::size_t kShortPanel = kernels::kWidestDirectPanel;
constexpr std::size_t kEntriesForTwo = 200'000;
// In multiplications.
constexpr std::size_t kWorkForTwo = 600'000;
constexpr std::size_t kWorkBetweenPolls = 20'000'000;
// Rows that stay together this long on their way to the parent are added as vectors.
constexpr std::size_t kLongRun = 12;

/// Adds a child's update to its parent's columns, which are `own` and then `rest`.
void extend_add(const std::vector<std::uint32_t>& place, const double* update, Block own,
                Block rest) {
  const std::size_t size = place.size();
  for (std::size_t j = 0; j < size; ++j, update += size) {
    const std::size_t skipped = place[j] < own.columns ? 0 : own.columns;
    double* column = skipped == 0 ? own.column(place[j]) : rest.column(place[j] - skipped);
    for (std::size_t i = j; i < size;) {
      // Places ascend, so the ends of a stretch tell whether it is a run.
      std::size_t length = 0;
      while (i + length + kLongRun <= size &&
             place[i + length + kLongRun - 1] == place[i] + length + kLongRun - 1) {
        length += kLongRun;
      }
      if (length > 0) {
        kernels::add_scaled(length, 1, update + i, column + (place[i] - skipped));
        i += length;
      }
      for (const std::size_t end = std::min(size, i + kLongRun); i < end; ++i) {
        column[place[i] - skipped] += update[i];
      }
    }
  }
}

/// The row at which the part of `target` on and below its diagonal is halved.
std::size_t middle_row(Block target) {
  const auto columns = static_cast<double>(target.columns);
  const double area = columns * (static_cast<double>(target.rows) - columns / 2);
  return static_cast<std::size_t>(area <= columns * columns ? std::sqrt(area)
                                                            : (area / columns + columns) / 2);
}

/// How many of the first `most` rows are zero before one is not.
std::size_t leading_zero_rows(Block l, std::size_t most) {
  for (std::size_t j = 0; j < l.columns && most > 0; ++j) {
    const double* const column = l.column(j);
    most = static_cast<std::size_t>(
        std::find_if(column, column + most, [](double entry) { return entry != 0; }) - column);
  }
  return most;
}

}  // namespace

SparseLdl::SparseLdl(Elimination plan, std::function<void()> poll, SecondThread& second_thread)
    : plan_(std::move(plan)),
      poll_(std::move(poll)),
      factor_(plan_.factor_size),
      pivots_(plan_.rank.size()),
      updates_(plan_.fronts.size()),
      copies_(plan_.fronts.size()),
      ranked_(plan_.rank.size()),
      second_sums_(plan_.rank.size()),
      second_thread_(second_thread) {
  std::size_t tallest = 0;
  for (std::size_t i = 0; i < plan_.fronts.size(); ++i) {
    (plan_.fronts[i].is_shared ? shared_ : halves_[i < plan_.split ? 0 : 1]).push_back(i);
    tallest = std::max(tallest, plan_.fronts[i].height());
  }
  for (Workspace& workspace : workspaces_) {
    workspace.local.resize(tallest + kThinPanel);
  }
}

void SparseLdl::for_halves(const std::function<void(int)>& task) {
  if (plan_.split > 0) {
    second_thread_.run_both(task);
  }
}

void SparseLdl::factor(std::span<const double> values, std::span<const double> floors) {
  const auto assemble = [&](std::size_t first, std::size_t end) {
    std::fill(factor_.data() + first, factor_.data() + end, 0.0);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (const std::size_t slot = plan_.slots[i]; slot - first < end - first) {
        factor_[slot] += values[i];
      }
    }
  };
  if (const std::size_t size = factor_.size(); size >= kEntriesForTwo) {
    second_thread_.run_both(
        [&](int half) { half == 0 ? assemble(0, size / 2) : assemble(size / 2, size); });
  } else {
    assemble(0, factor_.size());
  }
  for (std::size_t i = 0; i < floors.size(); ++i) {
    pivots_[plan_.rank[i]] = floors[i];
  }
  for_halves([&](int half) {
    for (const std::size_t index : halves_[half]) {
      factor_front(index, workspaces_[half]);
    }
  });
  for (const std::size_t index : shared_) {
    add_copy(index);
    factor_front(index, workspaces_[0]);
  }
}

// The first call takes the smallest spare buffer that fits, which is likely to be in the cache.
Block SparseLdl::update_of(std::size_t index, Workspace& workspace) {
  const std::size_t size = plan_.fronts[index].below.size();
  std::vector<double>& buffer = updates_[index];
  if (buffer.empty() && size > 0) {
    auto& spare = workspace.spare;
    auto fit = std::ranges::find_if(spare, [&](auto& each) { return each.size() >= size * size; });
    if (fit != spare.end()) {
      buffer = std::move(*fit);
      spare.erase(fit);
    } else {
      spare.resize(std::max<std::size_t>(spare.size(), 1) - 1);
      buffer.resize(size * size);
    }
    const std::size_t step = size <= kShortPanel ? size : 1;
    for (std::size_t j = 0; j < size; j += step) {
      std::fill(buffer.data() + j * (size + 1), buffer.data() + (j + step) * size, 0.0);
    }
  }
  return {buffer.data(), size, size, size};
}

void SparseLdl::factor_front(std::size_t index, Workspace& workspace) {
  const Front& front = plan_.fronts[index];
  Workspace* const alone =
      front.is_shared && front.height() >= kLeastHeightForTwo ? nullptr : &workspace;
  const Block own = panel(front);
  eliminate(own, front.first, alone);
  if (front.below.empty()) {
    return;
  }
  const Block rest = update_of(index, workspace);
  subtract_product(rest, {own.data + front.width, rest.rows, front.width, own.stride}, front.first,
                   alone);
  const Front& parent = plan_.fronts[front.parent];
  if (parent.is_shared && !front.is_shared && index >= plan_.split) {
    const std::size_t height = parent.height();
    copies_[front.parent].resize(height * height);
    extend_add(front.in_parent, rest.data, {copies_[front.parent].data(), height, height, height},
               {});
  } else {
    extend_add(front.in_parent, rest.data, panel(parent), update_of(front.parent, workspace));
  }
  auto& spare = workspace.spare;
  const auto larger =
      std::ranges::lower_bound(spare, updates_[index].size(), {}, &std::vector<double>::size);
  spare.insert(larger, std::exchange(updates_[index], {}));
}

void SparseLdl::add_copy(std::size_t index) {
  const Front& front = plan_.fronts[index];
  const std::size_t height = front.height();
  const Block rest = update_of(index, workspaces_[0]);
  for (std::size_t j = 0; j < height && !copies_[index].empty(); ++j) {
    double* const source = copies_[index].data() + j * (height + 1);
    double* const diagonal = j < front.width ? panel(front).column(j) + j
                                             : rest.column(j - front.width) + (j - front.width);
    kernels::add_scaled(height - j, 1, source, diagonal);
    std::fill_n(source, height - j, 0.0);
  }
}

// Halving the columns puts nearly all of the work into large matrix products.
void SparseLdl::eliminate(Block columns, std::size_t first_pivot, Workspace* workspace) {
  if (columns.columns <= kThinPanel || columns.rows <= kShortPanel) {
    return kernels::eliminate(columns, &pivots_[first_pivot]);
  }
  const std::size_t half = (columns.columns + 2 * kThinPanel - 1) / (2 * kThinPanel) * kThinPanel;
  const std::size_t lower = columns.rows - half;
  const Block right{columns.column(half) + half, lower, columns.columns - half, columns.stride};
  eliminate({columns.data, columns.rows, half, columns.stride}, first_pivot, workspace);
  subtract_product(right, {columns.data + half, lower, half, columns.stride}, first_pivot,
                   workspace);
  eliminate(right, first_pivot + half, workspace);
}

// Without a workspace, both threads are free for it.
void SparseLdl::subtract_product(Block target, Block l, std::size_t first_pivot,
                                 Workspace* workspace) {
  // A front often starts with pivots that do not touch each other, as a matrix game's rows do not.
  const std::size_t idle = leading_zero_rows(l, target.columns);
  if (idle == target.columns) {
    return;
  }
  target = {target.column(idle) + idle, target.rows - idle, target.columns - idle, target.stride};
  l = {l.data + idle, l.rows - idle, l.columns, l.stride};
  const auto subtract_rows = [&](std::size_t first_row, std::size_t end, Workspace& own) {
    constexpr std::size_t kSlice = 192;
    const Block part{target.data, end, std::min(target.columns, end), target.stride};
    for (std::size_t first = 0; first < l.columns; first += kSlice) {
      const std::size_t depth = std::min(kSlice, l.columns - first);
      kernels::subtract_product(part, {l.column(first), end, depth, l.stride},
                                &pivots_[first_pivot + first], first_row, own.packed);
      own.work_since_poll += (end - first_row) * part.columns * depth;
      if (own.work_since_poll > kWorkBetweenPolls) {
        own.work_since_poll = 0;
        poll_();
      }
    }
  };
  if (workspace != nullptr || target.rows * target.columns * l.columns < kWorkForTwo) {
    return subtract_rows(0, target.rows, workspace != nullptr ? *workspace : workspaces_[0]);
  }
  const std::array<std::size_t, 3> rows{0, middle_row(target), target.rows};
  second_thread_.run_both(
      [&](int half) { subtract_rows(rows[half], rows[half + 1], workspaces_[half]); });
}

// What it subtracts from later rows goes to `sums`, which is ranked_ or second_sums_.
void SparseLdl::forward(const Front& front, double* local, double* sums) {
  for (std::size_t j = 0; j < front.width; ++j) {
    local[j] = ranked_[front.first + j] + std::exchange(second_sums_[front.first + j], 0.0);
  }
  std::fill_n(local + front.width, front.below.size(), 0.0);
  kernels::forward_substitute(panel(front), local);
  for (std::size_t j = 0; j < front.width; ++j) {
    ranked_[front.first + j] = local[j] / pivots_[front.first + j];
  }
  for (std::size_t i = 0; i < front.below.size(); ++i) {
    sums[front.below[i]] += local[front.width + i];
  }
}

void SparseLdl::backward(const Front& front, double* local) {
  std::copy_n(&ranked_[front.first], front.width, local);
  for (std::size_t i = 0; i < front.below.size(); ++i) {
    local[front.width + i] = ranked_[front.below[i]];
  }
  kernels::back_substitute(panel(front), local);
  std::copy_n(local, front.width, &ranked_[front.first]);
}

void SparseLdl::solve(std::span<double> vector) {
  for (std::size_t i = 0; i < vector.size(); ++i) {
    ranked_[plan_.rank[i]] = vector[i];
  }
  for_halves([&](int half) {
    for (const std::size_t index : halves_[half]) {
      forward(plan_.fronts[index], workspaces_[half].local.data(),
              half == 0 ? ranked_.data() : second_sums_.data());
    }
  });
  for (const std::size_t index : shared_) {
    forward(plan_.fronts[index], workspaces_[0].local.data(), ranked_.data());
  }
  for (auto index = shared_.rbegin(); index != shared_.rend(); ++index) {
    backward(plan_.fronts[*index], workspaces_[0].local.data());
  }
  for_halves([&](int half) {
    for (auto index = halves_[half].rbegin(); index != halves_[half].rend(); ++index) {
      backward(plan_.fronts[*index], workspaces_[half].local.data());
    }
  });
  for (std::size_t i = 0; i < vector.size(); ++i) {
    vector[i] = ranked_[plan_.rank[i]];
  }
}

}  // namespace duelfield
