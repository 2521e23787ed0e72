/* A game in plain C11, on the ABI itself. A seeker (player 0) opens some boxes, a hider (player 1)
 * hides in some, and the seeker wins the prize of each box that both chose.
 *
 * An action is a sorted list of boxes. Its embedding is 1 at each of them. */
#include <duelfield/extensions.h>
#include <stdlib.h>
#include <string.h>

enum { kMostBoxes = 256 };

struct df_game {
  size_t boxes;
  size_t picks[2];
  double prizes[kMostBoxes];
};

static const df_parameter kParameters[] = {
    {.name = "prizes",
     .help = "What the seeker wins for a find in each box.",
     .type = DF_TYPE_NUMBER,
     .depth = 1,
     .flags = DF_PARAMETER_REQUIRED | DF_PARAMETER_HAS_MINIMUM,
     .minimum = 0,
     .minimum_length = 1,
     .maximum_length = kMostBoxes},
    {.name = "picks",
     .help = "How many boxes the seeker opens, and in how many the hider hides.",
     .type = DF_TYPE_INTEGER,
     .depth = 1,
     .flags = DF_PARAMETER_HAS_MINIMUM,
     .minimum = 1,
     .minimum_length = 2,
     .maximum_length = 2,
     .default_json = "[1, 1]"},
};

static df_status refuse(df_output* out, const char* key, const char* message) {
  out->error(out, key, message);
  return DF_BAD_INPUT;
}

/* The host has checked the parameters against their declarations, and filled in the default. */
static df_status create(const df_value* parameters, df_game** game, df_output* out) {
  const df_value* prizes = df_find(parameters, "prizes");
  const df_value* picks = df_find(parameters, "picks");
  df_game made = {.boxes = prizes->size};
  for (int player = 0; player < 2; ++player) {
    if (picks->items[player].number > (double)made.boxes) {
      return refuse(out, "picks", "there are not that many boxes");
    }
    made.picks[player] = (size_t)picks->items[player].number;
  }
  for (size_t box = 0; box < made.boxes; ++box) {
    made.prizes[box] = prizes->items[box].number;
  }
  *game = malloc(sizeof made);
  if (*game == NULL) {
    return DF_NO_MEMORY;
  }
  **game = made;
  return DF_OK;
}

static void destroy(df_game* game) { free(game); }

static size_t dimension(const df_game* game, int player) {
  (void)player;
  return game->boxes;
}

static df_status embed(const df_game* game, int player, df_action action, df_output* out) {
  for (size_t i = 0; i < game->picks[player]; ++i) {
    out->coordinate(out, (size_t)action.numbers[i], 1);
  }
  return DF_OK;
}

static df_status build_payoff(const df_game* game, df_matrix_builder* matrix, df_output* out) {
  (void)out;
  double total = 0;
  for (size_t box = 0; box < game->boxes; ++box) {
    matrix->sparse(matrix, 1, &box, &box, &game->prizes[box]);
    total += game->prizes[box];
  }
  matrix->range(matrix, 0, total);
  return DF_OK;
}

/* Picks each box that fewer than `picks` others beat. Of two that tie, the earlier wins. */
static df_status best_response(const df_game* game, int player, const double* objective,
                               double accuracy, double* error, df_output* out) {
  (void)accuracy;
  double chosen[kMostBoxes];
  size_t count = 0;
  for (size_t box = 0; box < game->boxes; ++box) {
    size_t rank = 0;
    for (size_t other = 0; other < game->boxes; ++other) {
      rank += other < box ? objective[other] >= objective[box] : objective[other] > objective[box];
    }
    if (rank < game->picks[player]) {
      chosen[count++] = (double)box;
    }
  }
  *error = 0;
  out->action(out, (df_action){chosen, count}); /* The host copies it, so the stack will do. */
  return DF_OK;
}

static df_status write_action(const df_game* game, int player, df_action action, df_output* out) {
  df_value boxes[kMostBoxes];
  for (size_t i = 0; i < game->picks[player]; ++i) {
    boxes[i] = (df_value){.kind = DF_NUMBER, .number = action.numbers[i]};
  }
  out->value(out, &(df_value){.kind = DF_LIST, .size = action.size, .items = boxes});
  return DF_OK;
}

static df_status read_action(const df_game* game, int player, const df_value* written,
                             df_output* out) {
  if (written->kind != DF_LIST || written->size != game->picks[player]) {
    return refuse(out, NULL, "expected a list with a box for each pick");
  }
  double chosen[kMostBoxes];
  for (size_t i = 0; i < written->size; ++i) {
    const double box = written->items[i].number;
    const int in_order = box >= (i == 0 ? 0 : chosen[i - 1] + 1) && box < (double)game->boxes;
    if (written->items[i].kind != DF_NUMBER || !in_order || box != (double)(size_t)box) {
      return refuse(out, NULL, "expected the numbers of different boxes, in rising order");
    }
    chosen[i] = box;
  }
  out->action(out, (df_action){chosen, written->size});
  return DF_OK;
}

/* Optional: each box is picked at most once, and the picks add up. */
static df_status relax(const df_game* game, int player, df_constraint_builder* constraints,
                       df_output* out) {
  (void)out;
  size_t boxes[kMostBoxes];
  double ones[kMostBoxes];
  for (size_t box = 0; box < game->boxes; ++box) {
    constraints->bounds(constraints, box, 0, 1);
    boxes[box] = box;
    ones[box] = 1;
  }
  const double picks = (double)game->picks[player];
  constraints->row(constraints, game->boxes, boxes, ones, picks, picks);
  return DF_OK;
}

static const void* extension(const df_game* game, const char* id) {
  (void)game;
  static const df_relaxation relaxation = {relax};
  return strcmp(id, DF_RELAXATION) == 0 ? &relaxation : NULL;
}

const df_plugin* duelfield_plugin(void) {
  static const df_plugin plugin = {
      .abi_version = DF_ABI_VERSION,
      .flags = DF_PLUGIN_THREAD_SAFE,
      .name = "hide_and_seek",
      .version = "1.0",
      .summary = "A seeker opens some boxes, and a hider hides in some",
      .rules =
          "The seeker (player 1) wins the prize of each box that both chose. An action "
          "lists boxes, numbered from 0, in rising order.",
      .parameter_count = sizeof kParameters / sizeof kParameters[0],
      .parameters = kParameters,
      .create = create,
      .destroy = destroy,
      .dimension = dimension,
      .embed = embed,
      .build_payoff = build_payoff,
      .best_response = best_response,
      .write_action = write_action,
      .read_action = read_action,
      .extension = extension,
  };
  return &plugin;
}
