/* How to read one kind of table. Built-in layouts and people's own mappings are both made of
 * these; docs/mappings.md gives their text. */
#pragma once

#include "core/tg-event-type.h"
#include "core/tg-ini.h"
#include "core/tg-time-parse.h"

#define TG_KIND_EVENTS "events"
#define TG_KIND_DATASET "dataset"

#define TG_SHAPE_CHANGES "changes"
#define TG_SHAPE_VERSIONS "versions"

typedef enum
{
  TG_RULE_KIND,
  TG_RULE_FILES,
  TG_RULE_REQUIRES,
  TG_RULE_HEADER,
  TG_RULE_TIMEZONE,
  TG_RULE_DATE_ORDER,
  TG_RULE_EPOCH,
  TG_RULE_ROW_ORDER,
  TG_RULE_RAGGED_ROWS,
  TG_RULE_DIALECT,
  TG_RULE_VOCABULARY,
  TG_RULE_SYSTEM_USERS,
  TG_RULE_SHAPE,
  TG_RULE_IGNORE,
  TG_RULE_HISTORY,
  TG_N_RULE_SETTINGS
} TgRuleSetting;

/* "dmy", "mdy" or "ymd"; NULL stands for an order that is not known, and so does any other name. */
const char *tg_date_order_get_name (TgDateOrder order);
TgDateOrder tg_date_order_parse (const char *name);

/* What an action word means. */
typedef struct
{
  char *word; /* "*" stands for any text. */
  TgEventType type;
  char *outcome; /* May be NULL. */
} TgActionWord;

typedef struct
{
  char *name;
  GStrv settings[TG_N_RULE_SETTINGS]; /* NULL where not set. */
  GPtrArray *column_names;            /* Ours, in the order given. */
  GHashTable *headers; /* By column name: the table's, best first; none if it is ruled out. */
  GHashTable *values;  /* By column name: what every row has where the table has nothing. */
  GArray *actions;     /* TgActionWord */
} TgTableRule;

TgTableRule *tg_table_rule_new (const char *name);
TgTableRule *tg_table_rule_copy (const TgTableRule *self);
TgTableRule *tg_table_rule_ref (TgTableRule *self);
void tg_table_rule_unref (TgTableRule *self);

/* The setting's first entry. NULL if it is not set, or @self is NULL. */
const char *tg_table_rule_get (const TgTableRule *self, TgRuleSetting setting);

/* A NULL @value unsets it. */
void tg_table_rule_set (TgTableRule *self, TgRuleSetting setting, const char *value);

/* A NULL @header rules the column out. */
void tg_table_rule_set_column (TgTableRule *self, const char *name, const char *header);
void tg_table_rule_set_action (TgTableRule *self, const char *word, TgEventType type,
                               const char *outcome);

/* The entry for @word, whatever its case and punctuation; else the first pattern that fits. */
const TgActionWord *tg_table_rule_find_action (const TgTableRule *self, const char *word);

/* Whether the rule's "files" allow @path. */
gboolean tg_table_rule_covers (const TgTableRule *self, const char *path);

/* Takes one line of the rule's [@part] section. */
gboolean tg_table_rule_read_line (TgTableRule *self, const char *part, const TgIniLine *line,
                                  const char *file, GError **error);
gboolean tg_table_rule_is_part (const char *part);

/* Appends the rule's sections. */
void tg_table_rule_append (const TgTableRule *self, GString *out);

gboolean tg_table_rule_is_empty (const TgTableRule *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTableRule, tg_table_rule_unref)
