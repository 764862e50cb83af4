/* What every test program shares: a private home, scratch files and the public samples. */
#pragma once

#include "identity/tg-identity.h"

#include <gio/gio.h>

typedef struct _TgTestSuite TgTestSuite;
struct _TgTestSuite
{
  const char *file;
  int (*run) (int argc, char **argv);
  const TgTestSuite *next;
};

void tg_test_add_suite (TgTestSuite *suite);

/* By the end of its file's path; NULL if there is none. */
const TgTestSuite *tg_test_find_suite (const char *file);

/* Opens what would be the file's main(), so that many files can share one program.
 * NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared, not evaluated. */
#define TG_TEST_SUITE(argc, argv)                                                                  \
  static int run_suite (int argc, char **argv);                                                    \
  __attribute__ ((constructor)) static void add_suite (void)                                       \
  {                                                                                                \
    static TgTestSuite suite = { __FILE__, run_suite, NULL };                                      \
    tg_test_add_suite (&suite);                                                                    \
  }                                                                                                \
  static int run_suite (int argc, char **argv)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The absolute path of the trailglass-cli that was built with the tests. */
const char *tg_test_get_cli (void);

/* g_test_init(), with the XDG folders of each test isolated and removed afterwards. */
void tg_test_init (int *argc, char ***argv);

/* A path in the running test's own scratch folder. Its parent exists; the file does not. */
char *tg_test_scratch_path (const char *name);

/* Writes a scratch file and returns its path. A negative @length means up to the NUL. */
char *tg_test_write (const char *name, const char *contents, gssize length);

/* A path under ../shared (or $TG_SHARED). Where it is absent, skips the test and returns NULL. */
char *tg_test_shared_path (const char *relative_path);

/* tg_identity_create(), which must succeed. */
TgIdentity *tg_test_create_identity (const char *id, const char *name, const char *passphrase);

/* Fails unless the generated page docs/@name holds @text. TG_UPDATE_MANUAL=1 rewrites it first. */
void tg_test_assert_page_is_current (const char *name, const char *text);

#define tg_assert_contains(text, part)                                                             \
  tg_test_assert_contains ((text), (part), __FILE__, __LINE__, G_STRFUNC)

void tg_test_assert_contains (const char *text, const char *part, const char *file, int line,
                              const char *function);
