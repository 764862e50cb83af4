/* The info command: a case's totals, and the account of each file. */
#include "case/entries/tg-manifest.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "core/tg-retell.h"
#include "store/tg-query.h"

typedef void (*ListFunc) (TgListing *listing, const TgSnapshot *snapshot);

static void
list_totals (TgListing *listing, const TgSnapshot *snapshot)
{
  TgSummary summary;

  tg_trail_summarize (tg_snapshot_get_trail (snapshot), NULL, &summary);
  tg_listing_add_text (listing, tg_snapshot_get_name (snapshot));
  tg_listing_add_number (listing, summary.events);
  tg_listing_add_number (listing, summary.subjects);
  tg_listing_add_number (listing, summary.sites);
  tg_listing_add_number (listing, summary.users);
  tg_listing_add_time (listing, summary.first);
  tg_listing_add_time (listing, summary.last);
  tg_listing_add_number (listing, summary.undated);
  tg_listing_add_number (listing, tg_snapshot_get_results (snapshot)->findings->len);
}

static void
list_sources (TgListing *listing, const TgSnapshot *snapshot)
{
  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgSource *source = tg_trail_get_source (tg_snapshot_get_trail (snapshot), i);
      const guint64 counts[] = { source->records, source->split,      source->events,
                                 source->rows,    source->duplicates, source->rejected };

      tg_listing_add_text (listing, source->path);
      tg_listing_add_text (listing, source->format);
      for (gsize j = 0; j < G_N_ELEMENTS (counts); j++)
        tg_listing_add_number (listing, counts[j]);
      tg_listing_add_text (listing, source->snapshot);
      tg_listing_add_text (listing, source->sha256);
    }
}

static void
list_deliveries (TgListing *listing, const TgSnapshot *snapshot)
{
  g_autoptr (TgManifest) manifest = tg_manifest_new (tg_snapshot_get_entries (snapshot), NULL);

  for (guint i = 0; i < manifest->deliveries->len; i++)
    {
      const TgDelivery *delivery = manifest->deliveries->pdata[i];
      const TgDeliveryTotals sums = tg_delivery_add_up (delivery, tg_snapshot_get_trail (snapshot));

      tg_listing_add_text (listing, delivery->name);
      tg_listing_add_time (listing, delivery->time);
      tg_listing_add_number (listing, delivery->files->len);
      tg_listing_add_number (listing, sums.events);
      tg_listing_add_number (listing, sums.duplicates);
      tg_listing_add_text (listing, delivery->withdrawn_because);
    }
}

static void
list_datasets (TgListing *listing, const TgSnapshot *snapshot)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (tg_snapshot_get_trail (snapshot), i);

      tg_listing_add_text (listing, tg_dataset_get_name (dataset));
      tg_listing_add_number (listing, tg_dataset_get_n_rows (dataset));
      tg_listing_add_number (listing, tg_dataset_get_n_columns (dataset));
      tg_listing_add_text (listing, tg_dataset_get_role (dataset));
      tg_listing_add_text (listing, tg_trail_get_source (tg_snapshot_get_trail (snapshot),
                                                         tg_dataset_get_source (dataset))
                                        ->path);
    }
}

static void
add_retold (TgListing *listing, const char *english)
{
  g_autofree char *retold = tg_retell (english);

  tg_listing_add_text (listing, retold);
}

static void
list_notes (TgListing *listing, const TgSnapshot *snapshot)
{
  for (GStrv warning = tg_snapshot_get_warnings (snapshot); *warning != NULL; warning++)
    {
      tg_listing_add_text (listing, NULL);
      tg_listing_add_text (listing, *warning);
    }
  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgSource *source = tg_trail_get_source (tg_snapshot_get_trail (snapshot), i);

      for (guint j = 0; j < source->notes->len; j++)
        {
          tg_listing_add_text (listing, source->path);
          add_retold (listing, source->notes->pdata[j]);
        }
    }
}

static void
list_rejections (TgListing *listing, const TgSnapshot *snapshot)
{
  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgSource *source = tg_trail_get_source (tg_snapshot_get_trail (snapshot), i);

      for (guint j = 0; j < source->rejections->len; j++)
        {
          tg_listing_add_text (listing, source->path);
          tg_listing_add_number (listing,
                                 g_array_index (source->rejections, TgRejection, j).location.line);
          add_retold (listing, g_array_index (source->rejections, TgRejection, j).reason);
        }
    }
}

typedef struct
{
  const char *name;
  const char *const *columns;
  ListFunc list;
} Part;

static const Part totals = { NULL,
                             (const char *const[]){ "name", "events", "subjects", "sites", "users",
                                                    "first", "last", "undated", "findings", NULL },
                             list_totals };

static const Part parts[] = {
  { "sources",
    (const char *const[]){ "path", "format", "records", "split", "events", "rows", "duplicates",
                           "rejected", "snapshot", "sha256", NULL },
    list_sources },
  { "deliveries",
    (const char *const[]){ "name", "imported", "files", "events", "duplicates", "withdrawn", NULL },
    list_deliveries },
  { "datasets", (const char *const[]){ "name", "rows", "columns", "role", "source", NULL },
    list_datasets },
  { "notes", (const char *const[]){ "path", "note", NULL }, list_notes },
  { "rejections", (const char *const[]){ "path", "line", "reason", NULL }, list_rejections },
};

static char *
render (const Part *part, const TgInvocation *invocation)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (TgListing) listing = tg_listing_new (memory, invocation->format, part->columns);

  part->list (listing, invocation->snapshot);
  tg_listing_finish (listing, NULL);
  return g_strndup (g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (memory)),
                    g_memory_output_stream_get_data_size (G_MEMORY_OUTPUT_STREAM (memory)));
}

static gboolean
write_totals (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgListing) listing =
      tg_listing_new (invocation->output, invocation->format, totals.columns);

  totals.list (listing, invocation->snapshot);
  return tg_listing_finish (listing, error);
}

static gboolean
write_all_parts (TgInvocation *invocation, GError **error)
{
  const gboolean is_json = invocation->format == TG_LISTING_JSON;
  g_autofree char *head = render (&totals, invocation);
  g_autoptr (GString) out = g_string_new (is_json ? strchr (head, '{') : head);

  /* In JSON the other parts become members of the totals' one object. */
  if (is_json)
    g_string_truncate (out, (gsize) (strrchr (out->str, '}') - out->str));
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    {
      g_autofree char *text = g_strchomp (render (&parts[i], invocation));

      if (is_json)
        g_string_append_printf (out, ",\n\"%s\": %s", parts[i].name, text);
      else if (strchr (text, '\n') != NULL)
        g_string_append_printf (out, "\n%s:\n%s\n", parts[i].name, text);
    }
  g_string_append (out, is_json ? "}\n" : "");
  return g_output_stream_write_all (invocation->output, out->str, out->len, NULL, NULL, error);
}

static gboolean
run_info (TgInvocation *invocation, GError **error)
{
  return invocation->format == TG_LISTING_JSON || invocation->format == TG_LISTING_TABLE
             ? write_all_parts (invocation, error)
             : write_totals (invocation, error);
}

const TgCommand tg_command_info = {
  "info",
  "CASE",
  N_ ("Show a case's totals, files and datasets"),
  "  trailglass-cli info study.trailglass --format json\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  NULL,
  run_info,
};
