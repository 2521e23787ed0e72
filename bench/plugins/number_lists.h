/* For games whose actions are written as a list of whole numbers. */
#ifndef DUELFIELD_BENCH_NUMBER_LISTS_H
#define DUELFIELD_BENCH_NUMBER_LISTS_H

#include <duelfield/plugin.h>

enum { kLongestList = 1000 };

static df_status write_list(const df_game* game, int player, df_action action, df_output* out) {
  (void)game, (void)player;
  df_value items[kLongestList];
  for (size_t i = 0; i < action.size; ++i) {
    items[i] = (df_value){.kind = DF_NUMBER, .number = action.numbers[i]};
  }
  out->value(out, &(df_value){.kind = DF_LIST, .size = action.size, .items = items});
  return DF_OK;
}

/* Whether `written` lists whole numbers from 0 to below `end`; if so, they go to `numbers`. */
static int read_list(const df_value* written, size_t end, double numbers[kLongestList]) {
  if (written->kind != DF_LIST || written->size > kLongestList) {
    return 0;
  }
  for (size_t i = 0; i < written->size; ++i) {
    const double number = numbers[i] = written->items[i].number;
    if (written->items[i].kind != DF_NUMBER || !(number >= 0 && number < (double)end) ||
        number != (double)(size_t)number) {
      return 0;
    }
  }
  return 1;
}

#endif
