/* Starts every report in the same way, hands it to its kind, and writes the result. */
#include "case/queue/tg-queue-view.h"
#include "config.h"
#include "core/tg-error.h"
#include "core/tg-language.h"
#include "core/tg-system.h"
#include "report/export/tg-output-file.h"
#include "report/kinds/tg-report-parts.h"

static const TgReportKind kinds[] = {
#define TG_REPORT_KIND(name, id, group, traits, title, purpose)                                    \
  { id, TG_REPORT_GROUP_##group, traits, title, purpose, tg_write_##name },
#include "report/kinds/tg-report-kinds.def"
#undef TG_REPORT_KIND
};

const char *
tg_report_group_get_label (TgReportGroup group)
{
  static const char *const labels[] = { N_ ("For the Trial Master File"),
                                        N_ ("An Inspector’s Questions"), N_ ("Listings"),
                                        N_ ("Views of the Trail") };

  return _ (labels[group]);
}

guint
tg_report_kinds_get_count (void)
{
  return G_N_ELEMENTS (kinds);
}

const TgReportKind *
tg_report_kinds_get (guint index)
{
  return &kinds[index];
}

const TgReportKind *
tg_report_kinds_find (const char *id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_equal (kinds[i].id, id))
      return &kinds[i];
  return NULL;
}

char *
tg_snapshot_describe_log_heads (const TgSnapshot *snapshot)
{
  g_autoptr (GHashTable) chains = g_hash_table_new (g_str_hash, g_str_equal);
  GString *text = g_string_new (NULL);

  for (guint i = tg_snapshot_get_entries (snapshot)->len; i-- > 0;)
    {
      const TgLogEntry *entry = g_ptr_array_index (tg_snapshot_get_entries (snapshot), i);

      if (g_hash_table_add (chains, (gpointer) entry->chain))
        g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", entry->hash);
    }
  return g_string_free (text, FALSE);
}

/* Without a plan the case is named after its folder, which need not say what study it holds. */
static const char *
name_study (TgReport *self)
{
  const guint n_codes = tg_study_count_codes (self->study, TG_COLUMN_STUDY);
  g_autoptr (GString) names = g_string_new (NULL);

  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    tg_text_add_once (names, ", ", tg_trail_get_label (self->trail, TG_COLUMN_STUDY, code));
  if (tg_plan_get (tg_snapshot_get_plan (self->snapshot), "study", "name") != NULL
      || names->len == 0 || g_str_equal (names->str, tg_snapshot_get_name (self->snapshot)))
    return tg_snapshot_get_name (self->snapshot);
  return tg_report_say (self, _ ("%s (case %s)"), names->str,
                        tg_snapshot_get_name (self->snapshot));
}

static char *
describe_author (const TgViewer *viewer)
{
  if (viewer->account != NULL)
    return g_strdup_printf ("%s (%s)", viewer->account->name, viewer->id);
  if (viewer->id != NULL)
    return g_strdup (viewer->id);
  return g_strdup_printf (_ ("%s (not signed in)"), tg_system_get_user_name ());
}

guint
tg_report_count_flagged (const TgReport *self, TgEventFlags flag)
{
  guint count = 0;

  if (self->study->events->flags.largest < flag)
    return 0;
  TG_FOR_EACH (const TgRow, row, self->rows)
    count += (tg_events_get_flags (self->study->events, *row) & flag) != 0;
  return count;
}

static const char *
describe_unknown_actions (TgReport *self)
{
  const guint count = tg_report_count_flagged (self, TG_FLAG_ACTION_UNKNOWN);

  return count > 0 ? tg_report_say (
             self,
             _ ("The action is not understood in %s, which no list or count by action includes."),
             tg_report_say_events (self, count))
                   : NULL;
}

static const char *
describe_times (TgReport *self)
{
  const char *zone = self->document->stamps[TG_STAMP_ZONE];
  const guint n_assumed = tg_report_count_flagged (self, TG_FLAG_ZONE_ASSUMED);

  if (n_assumed == 0)
    return zone;
  return tg_report_say (self, _ ("%s. The source gave no zone for %s, so UTC is assumed."), zone,
                        tg_report_say_events (self, n_assumed));
}

static void
set_stamps (TgReport *self)
{
  char **stamps = self->document->stamps;
  const guint n_others = self->others->len;

  stamps[TG_STAMP_STUDY] = n_others == 0
                               ? g_strdup (name_study (self))
                               : g_strdup_printf (ngettext ("%s and %u other study",
                                                            "%s and %u other studies", n_others),
                                                  name_study (self), n_others);
  stamps[TG_STAMP_SCOPE] = tg_filter_describe (self->filter, self->trail);
  stamps[TG_STAMP_ZONE] =
      g_strdup (self->site_time ? _ ("each site’s own, with its offset from UTC") : "UTC");
  stamps[TG_STAMP_AUTHOR] = describe_author (tg_snapshot_get_viewer (self->snapshot));
  stamps[TG_STAMP_TIME] = g_strdup (tg_report_say_utc (self, g_get_real_time ()));
  stamps[TG_STAMP_PROGRAM] = g_strdup ("Trailglass " TG_VERSION);
  stamps[TG_STAMP_LOG_HEAD] = tg_snapshot_describe_log_heads (self->snapshot);
}

void
tg_report_add_front (TgReport *self)
{
  TgDocument *document = self->document;
  char *const *stamps = document->stamps;
  g_autofree char *limits = tg_viewer_describe_limits (tg_snapshot_get_viewer (self->snapshot));

  tg_document_add (document, TG_BLOCK_TEXT, _ (self->kind->purpose));
  tg_document_add_fact (document, _ ("Study"), stamps[TG_STAMP_STUDY]);
  tg_document_add_fact (document, _ ("Scope"), stamps[TG_STAMP_SCOPE]);
  tg_document_add_fact (document, _ ("Kept from this reader"), limits);
  tg_document_add_fact (document, _ ("Times"), describe_times (self));
  tg_document_add_fact (document, _ ("Not classified"), describe_unknown_actions (self));
  tg_document_add_fact (
      document, _ ("Written by"),
      tg_report_say (self, "%s, %s", stamps[TG_STAMP_AUTHOR], stamps[TG_STAMP_TIME]));
  tg_document_add_fact (document, _ ("Log head"), stamps[TG_STAMP_LOG_HEAD]);
  if (self->rows->len == 0)
    tg_document_add (document, TG_BLOCK_CAUTION,
                     tg_trail_get_n_rows (self->trail) > 0
                         ? _ ("No event is in this scope.")
                         : _ ("The case holds no audit trail, only the data as they stand."));
  self->end_of_front = document->blocks->len;
}

static gboolean
is_same_case (gconstpointer a, gconstpointer b)
{
  const TgLogEntry *first = tg_snapshot_get_entries (a)->pdata[0];
  const TgLogEntry *second = tg_snapshot_get_entries (b)->pdata[0];

  return g_strcmp0 (first->case_id, second->case_id) == 0;
}

/* A case that came twice would make each of its sites look weak in several studies. */
static void
add_other (TgReport *self, TgSnapshot *other)
{
  if (!is_same_case (self->snapshot, other)
      && !g_ptr_array_find_with_equal_func (self->others, other, is_same_case, NULL))
    g_ptr_array_add (self->others, tg_snapshot_ref (other));
}

static TgReport *
start_report (const TgReportRequest *request, const TgCheckResult *check)
{
  TgReport *self = g_new (TgReport, 1);
  TgSnapshot *snapshot = request->snapshot;

  *self = (TgReport){
    .document = tg_document_new (_ (request->kind->title)),
    .kind = request->kind,
    .snapshot = tg_snapshot_ref (snapshot),
    .cautions = tg_snapshot_new_cautions (snapshot),
    .trail = tg_snapshot_get_trail (snapshot),
    .study = tg_snapshot_get_study (snapshot),
    .filter = tg_filter_copy (request->filter),
    .site_time = request->site_time,
    .check = check,
    .others = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_snapshot_unref),
    .rows = request->rows != NULL
                ? g_array_ref (request->rows)
                : tg_trail_select (tg_snapshot_get_trail (snapshot), request->filter, NULL),
    .findings = tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot), request->filter),
    .kept_rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
    .phrases = g_string_chunk_new (4096),
  };
  self->document->is_landscape = (request->kind->traits & TG_REPORT_LANDSCAPE) != 0;
  self->document->is_opening = request->is_opening;
  if ((request->kind->traits & TG_REPORT_TAKES_CASES) != 0 && request->others != NULL)
    for (guint i = 0; i < request->others->len; i++)
      add_other (self, request->others->pdata[i]);
  return self;
}

TgReport *
tg_report_new (const TgReportRequest *request, GError **error)
{
  const TgCheckResult *check =
      request->check != NULL
          ? tg_queue_find_check (tg_snapshot_get_queue (request->snapshot), request->check)
          : NULL;
  TgReport *self;

  if (tg_snapshot_get_viewer (request->snapshot)->refusal != NULL)
    {
      g_propagate_error (error, g_error_copy (tg_snapshot_get_viewer (request->snapshot)->refusal));
      return NULL;
    }
  if (request->check != NULL && check == NULL)
    {
      tg_fail (error, TG_ERROR_NOT_FOUND, _ ("There is no check “%s”. “checks” lists them."),
               request->check);
      return NULL;
    }

  self = start_report (request, check);
  set_stamps (self);
  if ((request->kind->traits & TG_REPORT_OPENS_ITSELF) == 0)
    tg_report_add_front (self);
  request->kind->write (self);
  if ((request->kind->traits & TG_REPORT_HAS_CONTENTS) != 0 && !request->is_opening)
    tg_document_insert_contents (self->document, self->end_of_front);
  return self;
}

static TgReport *
new_in_english (const TgReportRequest *request, GError **error)
{
  TG_IN_ENGLISH (error);

  return tg_report_new (request, error);
}

TgReport *
tg_report_new_for_file (const TgReportRequest *request, const TgReportFormat *format,
                        GError **error)
{
  return format->is_pdf ? tg_report_new (request, error) : new_in_english (request, error);
}

void
tg_report_free (TgReport *self)
{
  tg_document_free (self->document);
  g_clear_pointer (&self->listing, tg_table_unref);
  g_string_chunk_free (self->phrases);
  g_ptr_array_unref (self->kept_rows);
  g_ptr_array_unref (self->findings);
  g_array_unref (self->rows);
  g_ptr_array_unref (self->others);
  tg_filter_free (self->filter);
  tg_signature_cautions_free (self->cautions);
  tg_snapshot_unref (self->snapshot);
  g_free (self);
}

TgPaper
tg_paper_get_default (void)
{
  const char *locale = g_get_language_names_with_category ("LC_PAPER")[0];

  return g_regex_match_simple ("_(US|CA|MX|PH|CL|CO|CR|GT|PA|PR|VE)\\b", locale, 0, 0)
             ? TG_PAPER_LETTER
             : TG_PAPER_A4;
}

gboolean
tg_report_format_choose (TgReportFormat *self, const TgReportKind *kind, const char *path,
                         GError **error)
{
  const char *extension = tg_path_get_extension (path);

  self->is_pdf = g_ascii_strcasecmp (extension, "pdf") == 0;
  if (self->is_pdf)
    return TRUE;
  if ((kind->traits & TG_REPORT_LISTS) == 0)
    return tg_fail_in_file (error, TG_ERROR_INVALID, path, NULL, _ ("End its name with .pdf."),
                            _ ("The “%s” report comes only as PDF."), kind->id);
  if (tg_table_format_parse (extension, &self->listing)
      && self->listing != TG_TABLE_FORMAT_TERMINAL)
    return TRUE;
  return tg_fail_in_file (error, TG_ERROR_INVALID, path, NULL,
                          _ ("End its name with .pdf, .csv, .xlsx or .json."),
                          _ ("Its name does not say which format to write."));
}

gboolean
tg_report_write (TgReport *self, const TgReportFormat *format, GOutputStream *stream,
                 const TgProgress *progress, GError **error)
{
  g_autoptr (TgPages) pages = NULL;

  if (!format->is_pdf)
    {
      TG_IN_ENGLISH (error);

      return tg_table_write (self->listing, stream, format->listing, progress, error);
    }
  pages = tg_pages_new (self->document, format->paper, G_MAXUINT, progress, error);
  return pages != NULL && tg_pages_write_pdf (pages, stream, progress, error);
}

gboolean
tg_report_save (TgReport *self, const TgReportFormat *format, const char *path,
                const TgProgress *progress, GError **error)
{
  g_autoptr (TgOutputFile) file = tg_output_file_new (path, error);

  if (file == NULL)
    return FALSE;
  return tg_output_file_finish (
      file, tg_report_write (self, format, tg_output_file_get_stream (file), progress, error),
      error);
}
