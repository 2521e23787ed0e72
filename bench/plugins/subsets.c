/* Player 1 raids at most so many items, and player 2 guards at most so many. A raid wins the item's
 * value if it is unguarded, and loses as much if not. Neither polytope has an equality among the
 * items. Parameters:
 *
 *   values  one for each item
 *   most    how many items each player may pick
 *   cost    what player 2 pays player 1 for each guard; 0 by default
 *
 * Coordinate i is 1 if item i is picked, and the last coordinate is always 1. */
#include <stdlib.h>

#include "number_lists.h"

struct df_game {
  size_t items, most[2];
  double cost, values[kLongestList];
};

static df_status create(const df_value* parameters, df_game** made, df_output* out) {
  (void)out;
  df_game* game = *made = malloc(sizeof *game);
  if (game == NULL) {
    return DF_NO_MEMORY;
  }
  const df_value* values = df_find(parameters, "values");
  game->items = values->size;
  for (size_t i = 0; i < game->items; ++i) {
    game->values[i] = values->items[i].number;
  }
  for (int player = 0; player < 2; ++player) {
    game->most[player] = (size_t)df_find(parameters, "most")->items[player].number;
  }
  game->cost = df_find(parameters, "cost")->number;
  return DF_OK;
}

static void destroy(df_game* game) { free(game); }

static size_t dimension(const df_game* game, int player) {
  (void)player;
  return game->items + 1;
}

static df_status embed(const df_game* game, int player, df_action action, df_output* out) {
  (void)player;
  for (size_t k = 0; k < action.size; ++k) {
    out->coordinate(out, (size_t)action.numbers[k], 1);
  }
  out->coordinate(out, game->items, 1);
  return DF_OK;
}

static df_status build_payoff(const df_game* game, df_matrix_builder* matrix, df_output* out) {
  (void)out;
  double total = 0;
  for (size_t i = 0; i < game->items; ++i) {
    const size_t rows[] = {i, i, game->items}, columns[] = {game->items, i, i};
    const double entries[] = {game->values[i], -2 * game->values[i], game->cost};
    matrix->sparse(matrix, 3, rows, columns, entries);
    total += game->values[i];
  }
  matrix->range(matrix, -total, total + game->cost * (double)game->most[1]);
  return DF_OK;
}

typedef struct {
  double gain;
  size_t item;
} Offer;

static int best_first(const void* left, const void* right) {
  const Offer *a = left, *b = right;
  return a->gain > b->gain || (a->gain == b->gain && a->item < b->item) ? -1 : a->item != b->item;
}

static df_status best_response(const df_game* game, int player, const double* objective,
                               double accuracy, double* error, df_output* out) {
  (void)accuracy, (void)error;
  Offer offers[kLongestList];
  for (size_t i = 0; i < game->items; ++i) {
    offers[i] = (Offer){objective[i], i};
  }
  qsort(offers, game->items, sizeof *offers, best_first);
  char picked[kLongestList] = {0};
  for (size_t k = 0; k < game->items && k < game->most[player] && offers[k].gain > 0; ++k) {
    picked[offers[k].item] = 1;
  }
  double numbers[kLongestList];
  size_t count = 0;
  for (size_t i = 0; i < game->items; ++i) {
    if (picked[i]) {
      numbers[count++] = (double)i;
    }
  }
  out->action(out, (df_action){numbers, count});
  return DF_OK;
}

static df_status read_action(const df_game* game, int player, const df_value* written,
                             df_output* out) {
  double numbers[kLongestList];
  int legal = read_list(written, game->items, numbers) && written->size <= game->most[player];
  for (size_t k = 1; legal && k < written->size; ++k) {
    legal = numbers[k - 1] < numbers[k];
  }
  if (!legal) {
    out->error(out, NULL, "expected items in ascending order, and no more than `most` allows");
    return DF_BAD_INPUT;
  }
  out->action(out, (df_action){numbers, written->size});
  return DF_OK;
}

static const df_parameter kParameters[] = {
    {.name = "values",
     .help = "What each item is worth.",
     .type = DF_TYPE_NUMBER,
     .depth = 1,
     .flags = DF_PARAMETER_REQUIRED | DF_PARAMETER_HAS_MINIMUM,
     .minimum_length = 1,
     .maximum_length = kLongestList},
    {.name = "most",
     .help = "How many items each player may pick.",
     .type = DF_TYPE_INTEGER,
     .depth = 1,
     .flags = DF_PARAMETER_REQUIRED | DF_PARAMETER_HAS_MINIMUM | DF_PARAMETER_HAS_MAXIMUM,
     .maximum = kLongestList,
     .minimum_length = 2,
     .maximum_length = 2},
    {.name = "cost",
     .help = "What player 2 pays player 1 for each guard.",
     .type = DF_TYPE_NUMBER,
     .flags = DF_PARAMETER_HAS_MINIMUM,
     .default_json = "0"}};

const df_plugin* duelfield_plugin(void) {
  static const df_plugin kPlugin = {
      .abi_version = DF_ABI_VERSION,
      .flags = DF_PLUGIN_THREAD_SAFE,
      .name = "subsets",
      .version = "1",
      .summary = "Raid items that the opponent leaves unguarded",
      .rules =
          "Player 1 wins the value of each raided item that is unguarded, loses that of each "
          "that is guarded, and gets `cost` for each guard. An action lists items, from 0.",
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
