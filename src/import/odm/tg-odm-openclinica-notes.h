/* OpenClinica's discrepancy notes: threads of queries, reasons for change and annotations. */
#pragma once

#include "import/odm/tg-odm-import.h"

#define TG_OPENCLINICA_DAY_LENGTH (sizeof "2024-01-31" - 1)

gboolean tg_openclinica_is (const TgXmlNode *node, const char *name);

/* An attribute in or out of the namespace, since versions differ. */
const char *tg_openclinica_get (const TgXmlNode *node, const char *name);

/* Empty where an AuditLog names none. */
const char *tg_openclinica_get_action (const TgXmlNode *log);

/* 9502 for the ID "AL_9502"; 0 if there is no number. */
guint64 tg_openclinica_get_number (const TgXmlNode *node);

/* Both are empty where @note, which may be NULL, has none. */
char *tg_openclinica_dup_note_user (const TgXmlNode *note);
char *tg_openclinica_dup_note_text (const TgOdmImport *import, const TgXmlNode *note);

/* Stores each note of @thread as a query event or a row, and adds those that give reasons to
 * @reason_notes. @writes has the AuditLog of each write of the value, the earliest first. */
void tg_openclinica_read_thread (TgOdmImport *import, const TgOdmPlace *place,
                                 const TgXmlNode *thread, const GPtrArray *writes,
                                 GPtrArray *reason_notes);

/* For g_ptr_array_sort(): in the order of their numbers. */
int tg_openclinica_compare_notes (gconstpointer a, gconstpointer b);
