/* A plugin as it was written for version 1 of the ABI, with the headers of that day beside it.
 * Never edit this folder: every later release must still load, check and solve it.
 *
 * The game is the 2 by 2 matrix in `payoffs`. It also offers an extension that no host knows. */
#include <duelfield/extensions.h>
#include <stdlib.h>
#include <string.h>

struct df_game {
  double payoffs[4];
};

static const double kIndices[] = {0, 1};

static df_status create(const df_value* parameters, df_game** game, df_output* out) {
  (void)out;
  *game = malloc(sizeof **game);
  for (size_t i = 0; *game != NULL && i < 4; ++i) {
    (*game)->payoffs[i] = df_find(parameters, "payoffs")->items[i].number;
  }
  return *game != NULL ? DF_OK : DF_NO_MEMORY;
}

static void destroy(df_game* game) { free(game); }

static size_t dimension(const df_game* game, int player) {
  (void)game, (void)player;
  return 2;
}

static df_status embed(const df_game* game, int player, df_action action, df_output* out) {
  (void)game, (void)player;
  out->coordinate(out, (size_t)action.numbers[0], 1);
  return DF_OK;
}

static df_status build_payoff(const df_game* game, df_matrix_builder* matrix, df_output* out) {
  (void)out;
  matrix->range(matrix, 0, 10);
  matrix->dense(matrix, 1, matrix->table(matrix, 2, 2, game->payoffs), 0, 0);
  return DF_OK;
}

static df_status best_response(const df_game* game, int player, const double* objective,
                               double accuracy, double* error, df_output* out) {
  (void)game, (void)player, (void)accuracy, (void)error;
  out->action(out, (df_action){&kIndices[objective[1] > objective[0]], 1});
  return DF_OK;
}

static df_status write_action(const df_game* game, int player, df_action action, df_output* out) {
  (void)game, (void)player;
  out->value(out, &(df_value){.kind = DF_TEXT, .text = action.numbers[0] == 0 ? "left" : "right"});
  return DF_OK;
}

static df_status read_action(const df_game* game, int player, const df_value* written,
                             df_output* out) {
  (void)game, (void)player;
  const char* text = written->kind == DF_TEXT ? written->text : "";
  if (strcmp(text, "left") != 0 && strcmp(text, "right") != 0) {
    out->error(out, NULL, "expected left or right");
    return DF_BAD_INPUT;
  }
  out->action(out, (df_action){&kIndices[text[0] == 'r'], 1});
  return DF_OK;
}

static df_status relax(const df_game* game, int player, df_constraint_builder* constraints,
                       df_output* out) {
  (void)game, (void)player, (void)out;
  constraints->row(constraints, 2, (size_t[]){0, 1}, (double[]){1, 1}, 1, 1);
  return DF_OK;
}

static df_status enumerate(const df_game* game, int player, size_t limit, df_output* out) {
  (void)game, (void)player;
  for (size_t i = 0; i < 2 && i < limit; ++i) {
    out->action(out, (df_action){&kIndices[i], 1});
  }
  return DF_OK;
}

static const void* extension(const df_game* game, const char* id) {
  (void)game;
  static const df_relaxation relaxation = {relax};
  static const df_enumerator enumerator = {enumerate};
  static const struct { void (*must_not_be_called)(void); } unknown = {abort};
  if (strcmp(id, "example.unknown/1") == 0 || strcmp(id, "duelfield.symmetry/99") == 0) {
    return &unknown;
  }
  if (strcmp(id, DF_RELAXATION) == 0) {
    return &relaxation;
  }
  return strcmp(id, DF_ENUMERATOR) == 0 ? &enumerator : NULL;
}

const df_plugin* duelfield_plugin(void) {
  static const df_parameter payoffs = {"payoffs",
                                       "Row by row.",
                                       DF_TYPE_NUMBER,
                                       1,
                                       DF_PARAMETER_HAS_MINIMUM | DF_PARAMETER_HAS_MAXIMUM,
                                       0,
                                       10,
                                       4,
                                       4,
                                       NULL,
                                       "[4, 1, 1, 2]"};
  static const df_plugin plugin = {DF_ABI_VERSION,
                                   0,
                                   "frozen",
                                   "1.0",
                                   "A test of the ABI",
                                   "",
                                   1,
                                   &payoffs,
                                   create,
                                   destroy,
                                   dimension,
                                   embed,
                                   build_payoff,
                                   best_response,
                                   write_action,
                                   read_action,
                                   extension};
  return &plugin;
}
