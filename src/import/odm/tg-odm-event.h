/* Puts an event together from ODM elements, which must outlast it, and hands it to the sink. */
#pragma once

#include "import/odm/tg-odm-import.h"

typedef struct
{
  TgEvent event;
  TgOdmImport *import;
  GString *identity;
  GString *details;
} TgOdmEvent;

/* @identity_version opens the identity. Ids are permanent, so what follows it never changes. */
void tg_odm_event_init (TgOdmEvent *self, TgOdmImport *import, const TgOdmPlace *place,
                        const char *identity_version);
void tg_odm_event_clear (TgOdmEvent *self);

void tg_odm_event_set (TgOdmEvent *self, TgColumn column, const char *text);

/* Adds a part to the identity. NULL differs from empty. */
void tg_odm_event_identify (TgOdmEvent *self, const char *part);
void tg_odm_event_identify_place (TgOdmEvent *self, const TgOdmPlace *place);

/* Adds the @value that @item writes, in the form that it has in the file. */
void tg_odm_event_identify_value (TgOdmEvent *self, const TgXmlNode *item, const char *value);

/* Does nothing for a blank @value. */
void tg_odm_event_add_detail (TgOdmEvent *self, const char *name, const char *value);

/* Adds the attributes of a vendor's element, or the vendor's attributes of a standard one. */
void tg_odm_event_add_extensions (TgOdmEvent *self, const TgXmlNode *node);

/* Sets the user and the time, and adds both to the identity. @node is named in a failure. */
void tg_odm_event_set_author (TgOdmEvent *self, const TgXmlNode *node, const char *user,
                              const char *stamp);

/* Takes who, when and why from an AuditRecord or a Signature. */
void tg_odm_event_read_record (TgOdmEvent *self, const TgXmlNode *record);

/* Flags it as having an action that no vocabulary lists, and names that in the source's notes. */
void tg_odm_event_mark_unknown (TgOdmEvent *self, const char *action);

/* Sets the type that @vocabulary gives @action, or else @fallback, and keeps the word itself. */
void tg_odm_event_set_action (TgOdmEvent *self, const TgVocabulary *vocabulary, const char *action,
                              TgEventType fallback);

/* Makes it a step of the query @key, once its type is set. Sources give the state that a query
 * reached, so a second opening becomes an update or a reopening. */
void tg_odm_event_set_query (TgOdmEvent *self, const char *key, const char *text);

/* Makes it a write of @value, whose old value replay supplies. With @is_correction the source says
 * that there was one; otherwise replay also decides the type. */
void tg_odm_event_set_written (TgOdmEvent *self, const char *value, gboolean is_correction);

/* For a write. Where @item names no unit, the design or the field's history supplies it. */
void tg_odm_event_read_unit (TgOdmEvent *self, const TgXmlNode *item);

/* Makes it the removal of an item's value, or of a record with all that it holds. */
void tg_odm_event_set_removed (TgOdmEvent *self);

void tg_odm_event_store (TgOdmEvent *self, const TgLocation *location);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgOdmEvent, tg_odm_event_clear)
