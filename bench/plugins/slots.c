/* Each player puts every job in a slot, and job j, worth 1 / (j + 1), goes to whoever has it
 * earlier. With spare room, the slots' capacities are inequalities. Parameters:
 *
 *   jobs   60 by default
 *   slots  20 by default
 *   room   how many jobs a slot holds, for each player; [3, 3] by default
 *
 * Coordinate j * slots + s is 1 if job j is in slot s. */
#include <math.h>
#include <stdlib.h>

#include "number_lists.h"

struct df_game {
  size_t jobs, slots, room[2];
};

static df_status create(const df_value* parameters, df_game** made, df_output* out) {
  const df_value* room = df_find(parameters, "room")->items;
  const df_game game = {(size_t)df_find(parameters, "jobs")->number,
                        (size_t)df_find(parameters, "slots")->number,
                        {(size_t)room[0].number, (size_t)room[1].number}};
  if (game.slots * game.room[0] < game.jobs || game.slots * game.room[1] < game.jobs) {
    out->error(out, "room", "is too small for the slots to hold all the jobs");
    return DF_BAD_INPUT;
  }
  *made = malloc(sizeof game);
  if (*made == NULL) {
    return DF_NO_MEMORY;
  }
  **made = game;
  return DF_OK;
}

static void destroy(df_game* game) { free(game); }

static size_t dimension(const df_game* game, int player) {
  (void)player;
  return game->jobs * game->slots;
}

static df_status embed(const df_game* game, int player, df_action action, df_output* out) {
  (void)player;
  for (size_t job = 0; job < game->jobs; ++job) {
    out->coordinate(out, job * game->slots + (size_t)action.numbers[job], 1);
  }
  return DF_OK;
}

static df_status build_payoff(const df_game* game, df_matrix_builder* matrix, df_output* out) {
  (void)out;
  double total = 0;
  for (size_t job = 0; job < game->jobs; ++job) {
    const double worth = 1 / (double)(job + 1);
    const df_scores slots = {.count = game->slots, .first = job * game->slots};
    matrix->comparison(matrix, -worth, &slots, &slots);
    total += worth;
  }
  matrix->range(matrix, -total, total);
  return DF_OK;
}

/* Invariant: each placed job is where its gain less the price is greatest, and only full slots
 * have a price. */
typedef struct {
  size_t slot_of[kLongestList], load[kLongestList];
  double price[kLongestList];
} Schedule;

/* The Hungarian method's step: adds a job along a shortest path to a slot with room. */
static void place(Schedule* plan, size_t job, const double* gain, size_t slots, size_t room) {
  double distance[kLongestList];
  size_t entering[kLongestList];
  char settled[kLongestList];
  for (size_t s = 0; s < slots; ++s) {
    distance[s] = plan->price[s] - gain[job * slots + s];
    entering[s] = job;
    settled[s] = 0;
  }
  size_t end = 0;
  for (;;) {
    double least = INFINITY;
    for (size_t s = 0; s < slots; ++s) {
      if (!settled[s] && distance[s] <= least) {
        least = distance[end = s];
      }
    }
    if (plan->load[end] < room) {
      break;
    }
    settled[end] = 1;
    for (size_t other = 0; other < job; ++other) {
      for (size_t s = 0; plan->slot_of[other] == end && s < slots; ++s) {
        const double* own = gain + other * slots;
        const double through = least + (own[end] - plan->price[end]) - (own[s] - plan->price[s]);
        if (!settled[s] && through < distance[s]) {
          distance[s] = through;
          entering[s] = other;
        }
      }
    }
  }
  for (size_t s = 0; s < slots; ++s) {
    plan->price[s] += settled[s] ? distance[end] - distance[s] : 0;
  }
  ++plan->load[end];
  while (entering[end] != job) {
    const size_t moved = entering[end], left = plan->slot_of[moved];
    plan->slot_of[moved] = end;
    end = left;
  }
  plan->slot_of[job] = end;
}

static df_status best_response(const df_game* game, int player, const double* objective,
                               double accuracy, double* error, df_output* out) {
  (void)accuracy, (void)error;
  Schedule plan = {0};
  double numbers[kLongestList];
  for (size_t job = 0; job < game->jobs; ++job) {
    place(&plan, job, objective, game->slots, game->room[player]);
  }
  for (size_t job = 0; job < game->jobs; ++job) {
    numbers[job] = (double)plan.slot_of[job];
  }
  out->action(out, (df_action){numbers, game->jobs});
  return DF_OK;
}

static df_status read_action(const df_game* game, int player, const df_value* written,
                             df_output* out) {
  double numbers[kLongestList];
  size_t load[kLongestList] = {0};
  int legal = read_list(written, game->slots, numbers) && written->size == game->jobs;
  for (size_t job = 0; legal && job < game->jobs; ++job) {
    legal = ++load[(size_t)numbers[job]] <= game->room[player];
  }
  if (!legal) {
    out->error(out, NULL, "expected a slot for each job, and no slot filled beyond its room");
    return DF_BAD_INPUT;
  }
  out->action(out, (df_action){numbers, game->jobs});
  return DF_OK;
}

#define A_COUNT                                                                          \
  .type = DF_TYPE_INTEGER, .flags = DF_PARAMETER_HAS_MINIMUM | DF_PARAMETER_HAS_MAXIMUM, \
  .minimum = 1, .maximum = kLongestList

static const df_parameter kParameters[] = {
    {.name = "jobs", .help = "The number of jobs.", A_COUNT, .default_json = "60"},
    {.name = "slots", .help = "The number of slots.", A_COUNT, .default_json = "20"},
    {.name = "room",
     .help = "How many jobs a slot holds, for each player.",
     A_COUNT,
     .depth = 1,
     .minimum_length = 2,
     .maximum_length = 2,
     .default_json = "[3, 3]"}};

const df_plugin* duelfield_plugin(void) {
  static const df_plugin kPlugin = {
      .abi_version = DF_ABI_VERSION,
      .flags = DF_PLUGIN_THREAD_SAFE,
      .name = "slots",
      .version = "1",
      .summary = "Schedule jobs earlier than the opponent",
      .rules =
          "Job j, from 0, is worth 1 / (j + 1) to whoever puts it in the earlier slot. An action "
          "lists each job's slot, from 0.",
      .parameter_count = sizeof kParameters / sizeof *kParameters,
      .parameters = kParameters,
      .create = create,
      .destroy = destroy,
      .dimension = dimension,
      .embed = embed,
      .build_payoff = build_payoff,
      .best_response = best_response,
      .write_action = write_list,
      .read_action = read_action};
  return &kPlugin;
}
