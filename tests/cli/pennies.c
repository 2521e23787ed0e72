/* Matching pennies, for tests of the loader and of parameters. Compiling with -DEDIT=STATEMENT
 * changes its table, and -DON_CREATE=STATEMENT its behaviour. */
#include <duelfield/plugin.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef EDIT
#define EDIT
#endif
#ifndef ON_CREATE
#define ON_CREATE
#endif

static df_status create(const df_value* parameters, df_game** game, df_output* out) {
  (void)parameters, (void)out;
  ON_CREATE;
  *game = NULL;
  return DF_OK;
}

static void destroy(df_game* game) { (void)game; }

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
  (void)game, (void)out;
  const double payoffs[] = {1, -1, -1, 1};
  matrix->dense(matrix, 1, matrix->table(matrix, 2, 2, payoffs), 0, 0);
  matrix->range(matrix, -1, 1);
  return DF_OK;
}

static df_status best_response(const df_game* game, int player, const double* objective,
                               double accuracy, double* error, df_output* out) {
  (void)game, (void)player, (void)accuracy, (void)error;
  const double side = objective[1] > objective[0];
  out->action(out, (df_action){&side, 1});
  return DF_OK;
}

static df_status write_action(const df_game* game, int player, df_action action, df_output* out) {
  (void)game, (void)player;
  out->value(out, &(df_value){.kind = DF_BOOLEAN, .number = action.numbers[0]});
  return DF_OK;
}

static df_status read_action(const df_game* game, int player, const df_value* written,
                             df_output* out) {
  (void)game, (void)player;
  if (written->kind != DF_BOOLEAN) {
    return DF_BAD_INPUT;
  }
  out->action(out, (df_action){&written->number, 1});
  return DF_OK;
}

/* The game ignores these, but results store them. */
static df_parameter parameters[] = {
    {.name = "rounds", .type = DF_TYPE_INTEGER, .default_json = "1"},
    {.name = "fair", .type = DF_TYPE_BOOLEAN},
    {.name = "odds", .type = DF_TYPE_NUMBER, .depth = 1, .flags = DF_PARAMETER_NAMED},
    {.name = "grid", .type = DF_TYPE_NUMBER, .depth = 2},
    {.name = "notes", .type = DF_TYPE_FILE}};

static df_plugin table = {.abi_version = DF_ABI_VERSION,
                          .name = "pennies",
                          .parameter_count = sizeof parameters / sizeof *parameters,
                          .parameters = parameters,
                          .create = create,
                          .destroy = destroy,
                          .dimension = dimension,
                          .embed = embed,
                          .build_payoff = build_payoff,
                          .best_response = best_response,
                          .write_action = write_action,
                          .read_action = read_action};

const df_plugin* duelfield_plugin(void) {
  EDIT;
  return &table;
}
