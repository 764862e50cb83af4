/* The audit records, signatures and annotations that typed items refer to by ID, and the record
 * that ODM 2 allows on a whole ClinicalData. They follow the subjects, so a file that has any is
 * parsed once beforehand to collect them. */
#pragma once

#include "import/odm/tg-xml-document.h"

typedef struct _TgOdmPool TgOdmPool;

/* Must not outlive @document. Without @may_have_pool it is empty. */
TgOdmPool *tg_odm_pool_new (TgXmlDocument *document, gboolean may_have_pool, GError **error);
void tg_odm_pool_free (TgOdmPool *self);

/* Whether the children of @node are pooled. */
gboolean tg_odm_is_pool (const TgXmlNode *node);

/* The one @element with that ID, now counted as used. NULL if there is none, or several. */
const TgXmlNode *tg_odm_pool_use (TgOdmPool *self, const char *element, const char *id);

/* The AuditRecord that is a child of the streamed @section, or NULL. */
const TgXmlNode *tg_odm_pool_find_section_record (const TgOdmPool *self, const TgXmlNode *section);

typedef void (*TgOdmPoolFunc) (const TgXmlNode *entry, const char *study, gpointer user_data);

/* In document order. */
void tg_odm_pool_for_each_unused (const TgOdmPool *self, TgOdmPoolFunc func, gpointer user_data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOdmPool, tg_odm_pool_free)
