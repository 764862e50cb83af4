/* What the parts of the ODM reader share while they read one file. */
#pragma once

#include "core/tg-error.h"
#include "import/mapping/tg-vocabulary.h"
#include "import/odm/tg-odm-value.h"
#include "import/odm/tg-xml-document.h"

#define TG_ODM_NAMESPACE "http://www.cdisc.org/ns/odm/"
#define TG_ODM_2_NAMESPACE "http://www.cdisc.org/ns/odm/v2"
#define TG_INFORM_NAMESPACE "http://www.phaseforward.com/InFormAdapter/ODM/"
#define TG_RAVE_NAMESPACE "http://www.mdsol.com/ns/odm/"
#define TG_OPENCLINICA_NAMESPACE "http://www.openclinica.org/ns/odm_ext"

/* The keys that lead to an element, by column. The strings are borrowed from the elements. */
typedef struct
{
  const char *keys[TG_COLUMN_ITEM + 1];
  const char *version;
  gboolean is_nested; /* The group lies in another. */
} TgOdmPlace;

typedef struct
{
  const TgInput *input;
  TgSink *sink;
  TgXmlDocument *document;
  TgVocabulary *standard;
  TgVocabulary *rave;
  TgVocabulary *openclinica;
  TgVocabulary *inform;
  TgVocabulary *viedoc;

  char *system;
  gboolean is_odm_2;
  gboolean is_transactional;
  gboolean is_openedc;
  gboolean is_openclinica;
  gboolean has_discrepancy_notes;
  gboolean may_have_pool;

  GHashTable *parent_studies; /* By the OID of a site-level study. */
  GHashTable *subject_sites;  /* By study and subject. */
  GHashTable *query_is_open;  /* By place and key, for each query seen so far. */

  /* For OpenClinica. */
  GHashTable *sites_by_identifier;
  GHashTable *sites_left;   /* By the time stamp of each move of the present subject. */
  GHashTable *ranged_items; /* By OID, each ItemDef that has a range check. */

  /* For tg-odm-admin.c. */
  GPtrArray *studies; /* Those that the file defines or has data of. */
  TgDesign *admin;
  GHashTable *signature_definitions; /* By study and OID. */
  TgArena arena;

  /* Made when their first row is found, and owned by the sink. */
  TgDataset *values;
  TgDataset *notes;
  TgDataset *visits;

  guint64 n_events;
  char *last_user;
  gboolean last_user_is_system;

  /* The first failure. Nothing is stored after it, and the reader stops when the tree ends. */
  GError *error;

  /* Those of the last event, for the next to fill. NULL while an event has them. */
  GString *spare_identity;
  GString *spare_details;

  GHashTable *rave_actions; /* For tg-odm-rave.c: what each action means, by its word as written. */
} TgOdmImport;

void tg_odm_import_init (TgOdmImport *self, const TgInput *input, TgXmlDocument *document,
                         TgSink *sink);
void tg_odm_import_clear (TgOdmImport *self);

/* FALSE once the import has failed or been cancelled. */
gboolean tg_odm_import_begin_record (TgOdmImport *self, const TgLocation *location);

void tg_odm_import_fail (TgOdmImport *self, TgError code, const TgXmlNode *node, const char *remedy,
                         const char *problem);

/* The study that @oid names: for a site-level study, its parent. */
const char *tg_odm_import_resolve_study (const TgOdmImport *self, const char *oid);
void tg_odm_import_add_study (TgOdmImport *self, const char *study);

/* Whether @node is of the standard, with or without its namespace, and so no vendor's. */
static inline gboolean
tg_odm_is_standard (const TgXmlNode *node)
{
  return node != NULL && (node->uri == NULL || tg_xml_name_starts (node->uri, TG_ODM_NAMESPACE));
}

static inline gboolean
tg_odm_is (const TgXmlNode *node, const char *name)
{
  return node != NULL && tg_xml_name_is (node->name, name) && tg_odm_is_standard (node);
}

/* ItemData, or a typed sibling such as ItemDataString. */
static inline gboolean
tg_odm_is_item (const TgXmlNode *node)
{
  return tg_xml_name_starts (node->name, "ItemData") && tg_odm_is_standard (node);
}

/* The first standard child of that name, or NULL. */
const TgXmlNode *tg_odm_find (const TgXmlNode *node, const char *name);

/* An attribute of that child. */
const char *tg_odm_find_reference (const TgXmlNode *node, const char *name, const char *attribute);

/* The time of an AuditRecord, for comparing with its siblings; the least of all if unreadable. */
TgTime tg_odm_get_record_time (const TgOdmImport *self, const TgXmlNode *record);

/* Empty for NULL. */
char *tg_odm_dup_trimmed (const char *text);

/* Adds the keys that @node carries: one level's for a data element, several for a KeySet. */
void tg_odm_place_enter (TgOdmPlace *self, const TgXmlNode *node);

/* The same for an ItemGroupData of ODM 2, which is a form, a group or a group inside groups. The
 * result, which may be NULL, must be kept for as long as the place is used. */
char *tg_odm_place_enter_nested (TgOdmPlace *self, const TgXmlNode *group);

/* Remembers the site that is @stated for the subject. With none, takes the last one stated.
 * Returns the site that the subject thereby leaves, or NULL. */
char *tg_odm_place_find_site (TgOdmPlace *self, TgOdmImport *import, const char *stated);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgOdmImport, tg_odm_import_clear)
