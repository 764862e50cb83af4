/* Keeps what is not an event, for want of a user or a time, as rows of two datasets. */
#pragma once

#include "import/odm/tg-odm-import.h"

typedef struct
{
  const char *id;
  const char *type;
  const char *status;
  const char *user;
  const char *date;
  const char *text;
  const char *transaction;
  const char *number; /* Among the notes of its element. */
  const char *origin; /* Sponsor or Site. */
  const char *reason;
} TgOdmNote;

/* A value, or a removal, that no audit record accounts for. */
void tg_odm_add_value_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node,
                           const char *value, const char *transaction);

void tg_odm_add_note_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node,
                          const TgOdmNote *note);

/* @record and @transaction are those in force, and may be NULL. */
void tg_odm_add_annotation_row (TgOdmImport *import, const TgOdmPlace *place,
                                const TgXmlNode *annotation, const TgXmlNode *record,
                                const char *transaction);

/* A vendor's query that says nothing of who or when. */
void tg_odm_add_query_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *query);

/* "type: value; value", or NULL if @annotation, which may be NULL, has no flags. */
char *tg_odm_dup_flags (const TgXmlNode *annotation);

/* May be NULL. */
const char *tg_odm_get_comment (const TgXmlNode *annotation);

/* Tells the reviewer how much the checks cannot see. */
void tg_odm_note_unaudited (TgOdmImport *import);
