/* The bundled game that a wrapper stands for. The build defines GAME and LIBRARY. */
#ifndef DUELFIELD_BENCH_WRAPPED_H
#define DUELFIELD_BENCH_WRAPPED_H

#include <dlfcn.h>
#include <duelfield/extensions.h>
#include <string.h>

static const df_plugin* wrapped;

/* Sets `wrapped`, and tells whether that worked. */
static int load_wrapped(void) {
  void* library = dlopen(LIBRARY, RTLD_NOW | RTLD_NODELETE);
  void* symbol = library != NULL ? dlsym(library, "duelfield_plugin") : NULL;
  if (symbol != NULL) {
    const df_plugin* (*entry)(void) = NULL;
    memcpy(&entry, &symbol, sizeof entry);
    wrapped = entry();
  }
  return wrapped != NULL;
}

static const void* wrapped_extension(const df_game* game, const char* id) {
  return wrapped->extension != NULL ? wrapped->extension(game, id) : NULL;
}

#endif
