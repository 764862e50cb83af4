/* A mapping file: rules for tables, and aliases. It is not changed once it is shared. */
#pragma once

#include "import/mapping/tg-aliases.h"
#include "import/mapping/tg-table-rule.h"

typedef struct
{
  GPtrArray *rules; /* TgTableRule. The first that fits a table applies. */
  TgAliases *aliases;
} TgMapping;

TgMapping *tg_mapping_new (void);
TgMapping *tg_mapping_ref (TgMapping *self);
void tg_mapping_unref (TgMapping *self);

/* @file names the text in errors, which give the line. */
TgMapping *tg_mapping_parse (const char *text, const char *file, GError **error);

/* Parses without checking the names of columns, kinds and dialects, for the files that define
 * them. */
TgMapping *tg_mapping_parse_layouts (const char *text, const char *file, GError **error);

char *tg_mapping_dup_text (const TgMapping *self);

/* The first rule that asks for no columns and covers @path, as any format can follow. */
const TgTableRule *tg_mapping_find_file_rule (const TgMapping *self, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgMapping, tg_mapping_unref)
