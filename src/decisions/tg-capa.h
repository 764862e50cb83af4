/* The corrective and preventive actions (CAPA) of an issue or a follow-up. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"

typedef enum
{
  TG_CAPA_ROOT_CAUSE,
  TG_CAPA_CORRECTIVE,
  TG_CAPA_PREVENTIVE,
  TG_CAPA_OWNER,
  TG_CAPA_DUE, /* "2024-03-31" */
  TG_CAPA_ESCALATION,
  TG_CAPA_EFFECTIVENESS,
  TG_N_CAPA_FIELDS
} TgCapaField;

/* "root_cause", which is permanent; and its translation for people. */
const char *tg_capa_field_get_name (TgCapaField field);
const char *tg_capa_field_get_label (TgCapaField field);

/* Borrowed texts, NULL where not stated. In a change, an empty one clears the field. */
typedef struct
{
  const char *fields[TG_N_CAPA_FIELDS];
} TgCapa;

gboolean tg_capa_is_empty (const TgCapa *self);
void tg_capa_apply (TgCapa *self, const TgCapa *change);

/* Fails with TG_ERROR_INVALID if the due date is no date. */
gboolean tg_capa_check (const TgCapa *self, GError **error);

/* Fails, naming what is missing, unless an issue may be closed with these. */
gboolean tg_capa_check_complete (const TgCapa *self, GError **error);

/* Whether the due date ended, in UTC, before @now. */
gboolean tg_capa_is_overdue (const TgCapa *self, TgTime now);

/* To and from the "actions" member of an entry's body. */
void tg_capa_write (const TgCapa *self, GString *body);
TgCapa tg_capa_read (TgText actions, GStringChunk *strings);
