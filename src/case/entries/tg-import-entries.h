/* The log entries that decide what a case holds. docs/cases.md gives their format, which is
 * permanent. */
#pragma once

#include "import/package/tg-package.h"
#include "import/tg-import-options.h"
#include "log/tg-log-entry.h"
#include "store/tg-trail.h"

#define TG_ENTRY_IMPORT "import"
#define TG_ENTRY_REREAD "reread" /* Has an import's body, and lists only files that are known. */
#define TG_ENTRY_WITHDRAWAL "withdrawal"

/* Files, and how to read them. */
typedef struct
{
  char *key;  /* A digest of its entry's body. */
  char *name; /* Its snapshot's, else "delivery-2". NULL if it brought no file. */
  TgTime time;
  TgImportOptions options;
  GPtrArray *files;  /* TgPackageFile */
  GHashTable *plans; /* A file's hash to its logged text, which is empty if it is no plan. */
  gboolean is_reread;
  char *withdrawn_because; /* NULL while it stands. */
} TgDelivery;

/* NULL if @body is not that of an import. */
TgDelivery *tg_delivery_new (JsonObject *body);
void tg_delivery_free (TgDelivery *self);

/* Whether @file is read as a plan, whatever its name. It does not displace a plan.ini beside it. */
gboolean tg_delivery_names_plan (const TgDelivery *self, const TgPackageFile *file);

typedef struct
{
  guint64 events; /* Those that were new. */
  guint64 duplicates;
} TgDeliveryTotals;

TgDeliveryTotals tg_delivery_add_up (const TgDelivery *self, const TgTrail *trail);

/* @files holds TgPackageFile. */
JsonObject *tg_import_entry_describe (const GPtrArray *files, const TgImportOptions *options);

/* @deliveries holds one TgDelivery or more, of one name. */
JsonObject *tg_withdrawal_entry_describe (const GPtrArray *deliveries, const char *reason);

char *tg_import_entry_dup_key (JsonObject *body);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDelivery, tg_delivery_free)
