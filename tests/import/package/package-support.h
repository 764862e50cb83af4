/* Makes archives in memory, and unpacks them into a scratch evidence folder. */
#pragma once

#include "import/package/tg-package.h"
#include "support/tg-test.h"

#define PACKING_PASSWORD "used only where the options ask for encryption"

typedef struct
{
  const char *name;
  const char *format; /* libarchive's names. */
  const char *filter; /* May be NULL, as may the options. */
  const char *options;
} Packing;

typedef struct
{
  const char *name; /* NULL ends a list. */
  const char *text; /* One of these three. */
  GBytes *bytes;
  const char *link_target;
} Member;

extern const Packing zip_packing;
extern const Packing tar_packing;

/* Adds @test under @prefix once for each supported kind of archive, which it gets as data. */
void add_test_for_each_packing (const char *prefix, GTestDataFunc test);

GBytes *pack (const Packing *packing, const Member *members);

char *dup_evidence_folder (void);
GPtrArray *unpack_path (const char *path, const TgProgress *progress, GError **error);

/* As a file called "delivery", so that only its content says what it is. */
GPtrArray *unpack_bytes (GBytes *bytes, GError **error);

/* One line for each: "path=text" for a file, "path:archive" or "path:link". */
char *describe (const GPtrArray *files);

void assert_unpacks_to (GBytes *bytes, const char *description);
