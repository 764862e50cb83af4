/* The definitions that an ODM file needs for some events: exactly those that the events use.
 *
 * ODM wants every level named, and no OID shared within a version, where a trail may have no visit,
 * or a form and a group both called VS. So a key's OID is usually, but not always, the key. */
#pragma once

#include "report/export/tg-xml-writer.h"
#include "store/tg-fields.h"

#define TG_ODM_NO_KEY "(none)"

typedef struct
{
  const char *element;
  const char *key_attribute;
  const char *repeat_attribute;
  TgColumn key;
  TgColumn repeat; /* Only with a @repeat_attribute. */
  const char *definition;
  const char *reference;
} TgOdmLevel;

/* From TG_LEVEL_SUBJECT on. */
extern const TgOdmLevel tg_odm_levels[TG_N_LEVELS];

/* The level of the element that holds the event's audit record. */
TgLevel tg_odm_get_depth (const TgEvents *events, TgRow row);

typedef struct _TgOdmMetadata TgOdmMetadata;

TgOdmMetadata *tg_odm_metadata_new (const TgTrail *trail, const GArray *rows);
void tg_odm_metadata_free (TgOdmMetadata *self);

/* For one of its rows, the OID of the study, metadata version, site, user, unit, or a level down to
 * the row's depth. Equal OIDs of studies or of versions are one pointer. */
const char *tg_odm_metadata_get_oid (const TgOdmMetadata *self, TgRow row, TgColumn column);

/* Writes each Study, and AdminData. */
void tg_odm_metadata_write (const TgOdmMetadata *self, TgXmlWriter *xml);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOdmMetadata, tg_odm_metadata_free)
