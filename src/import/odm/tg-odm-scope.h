/* What an element of standard ODM inherits, and the events that are made from it. */
#pragma once

#include "import/odm/tg-odm-import.h"
#include "import/odm/tg-odm-pool.h"

/* An audit record in force. */
typedef struct
{
  const TgXmlNode *record;
  const TgXmlNode *owner; /* NULL for the record of a whole ClinicalData. */
  gboolean is_used;
} TgOdmAudit;

/* All that an element inherits. */
typedef struct
{
  TgOdmImport *import;
  TgOdmPool *pool;
  TgOdmPlace place;
  const TgXmlNode *rave_data; /* The ClinicalData, where it is one of Rave's audit records. */
  const char *transaction;
  const char *left_site; /* Where the subject was until this SubjectData moved it. */
  TgOdmAudit *audit;
  gboolean is_removed; /* An ancestor's removal is accounted for, and covers this element. */
} TgOdmScope;

/* Whether the transaction type in force is @name. */
gboolean tg_odm_scope_is (const TgOdmScope *scope, const char *name);

/* An audit record that says only that something was done to @node. */
void tg_odm_store_plain (const TgOdmScope *scope, const TgXmlNode *node, const TgXmlNode *record,
                         TgEventType type);

/* Both need an audit record in force, and count it as used. */
void tg_odm_store_removal (const TgOdmScope *scope, const TgXmlNode *node, const char *value);
void tg_odm_store_write (const TgOdmScope *scope, const TgXmlNode *item, const char *value);

/* An item that names a unit and leaves its value alone. Replay tells whether that is a change. */
void tg_odm_store_unit (const TgOdmScope *scope, const TgXmlNode *item);

/* @signed_node is NULL for a signature that nothing refers to. */
void tg_odm_store_signature (const TgOdmScope *scope, const TgXmlNode *signed_node,
                             const TgXmlNode *signature);
