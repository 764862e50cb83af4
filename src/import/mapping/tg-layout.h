/* What one table's header means: the built-in layout that fits it, under the user's own rule. */
#pragma once

#include "import/mapping/tg-mapping.h"

typedef struct
{
  const char *kind;          /* TG_KIND_EVENTS, TG_KIND_DATASET, a reference table's, or NULL. */
  const TgTableRule *own;    /* May be NULL. */
  const TgTableRule *vendor; /* May be NULL. */
  guint n_columns;
  char **headers;     /* Trimmed; "column 3" for one that is blank. */
  const char **names; /* What Trailglass calls each column, or NULL. */
} TgLayout;

/* Borrows @mapping, which may be NULL. @path is the table's file. */
TgLayout *tg_layout_new (const TgText *header, guint n_columns, const TgMapping *mapping,
                         const char *path);

/* Names the members of an event's own particulars, by the common headers alone. */
TgLayout *tg_layout_new_for_members (const TgText *names, guint n_names);

void tg_layout_free (TgLayout *self);

/* Where the column that Trailglass calls @name is, or -1. */
int tg_layout_find (const TgLayout *self, const char *name);

/* The user's setting, else the vendor's, else NULL. */
const char *tg_layout_get_setting (const TgLayout *self, TgRuleSetting setting);

/* The fixed value of a column, or NULL. */
const char *tg_layout_get_value (const TgLayout *self, const char *name);

/* Whether the header itself shows the kind. A rule that sets only a kind fits any row. */
gboolean tg_layout_is_known (const TgLayout *self);

/* Whether no column has a header of its own. */
gboolean tg_layout_is_positional (const TgLayout *self);

gboolean tg_layout_is_events (const TgLayout *self);

/* Whether each row is a whole version of a record. */
gboolean tg_layout_has_versions (const TgLayout *self);

/* Whether a column called @name says who made a version, when, why or of what. In a table of
 * versions, any other is an item of the record unless a rule names it. */
gboolean tg_layout_names_version (const char *name);

/* Whether a rule says that the column is no item of such a record. */
gboolean tg_layout_ignores (const TgLayout *self, guint column);

/* Whether the header of a column of times says that they are in UTC. */
gboolean tg_layout_states_utc (const TgLayout *self, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLayout, tg_layout_free)
