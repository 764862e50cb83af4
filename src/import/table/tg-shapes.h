/* Tables whose rows are not simply one event each. Any mapping can ask for these. */
#pragma once

#include "import/table/tg-event-rows.h"

/* A row for each version of a record, which is compared with the version before. */
extern const TgDialect tg_shape_versions;

/* A row for each changed column of a record, or one with a list of them in a cell. */
extern const TgDialect tg_shape_columns;

/* A row for each field as it stands, with its last edit. */
extern const TgDialect tg_shape_last_values;

/* Whether the table has no history. If so, tells the source. Leaves @body to be rewound. */
gboolean tg_table_body_has_last_values (TgTableBody *body);

/* What the shapes that know records share: makes the record's key the form repeat, and gives a
 * record with no form the table's name. @name is from tg_shape_dup_table_name(). */
void tg_shape_place_record (const TgEventRows *rows, int key_column, const char *name,
                            TgEvent *event);
char *tg_shape_dup_table_name (const TgTableBody *body);

/* What a row's action does to its record as a whole. */
TgEventType tg_shape_get_record_type (const TgAction *action);

/* Appends what tells the field or record of a row from others. */
void tg_shape_append_key (const TgLayout *layout, const TgText *cells, GString *key);
