#include "app/pages/findings/tg-finding-detail.h"

#include "analysis/checks/tg-use-case.h"
#include "app/pages/findings/tg-finding-pattern.h"
#include "app/widgets/tg-event-line.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-signature-card.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/queue/tg-queue-view.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-plan-table.h"
#include "store/tg-labels.h"

/* So that the explanation below them stays in reach. */
#define MOST_EVENT_LINES 5
#define MOST_RECORDS 5

static void
add_author (GtkBox *facts, const TgSnapshot *snapshot, const char *name, const TgLogEntry *entry)
{
  g_autoptr (GString) text = g_string_new (entry->signer_name);

  g_string_append_printf (text, text->len > 0 ? " (%s), " : "%s, ", entry->actor);
  tg_time_append_display (text, entry->time, NULL);
  tg_box_add_fact (facts, name, g_string_append (text, " UTC")->str, NULL);
  tg_box_add_caution (facts, snapshot, entry);
}

/* Roles and users have keys of one name, so the section that sets it decides. */
static const TgPlanKey *
find_setting (const TgPlan *plan, const TgCheck *check, const char *name, const char *value)
{
  const TgPlanKey *key = tg_plan_find_key (check->id, name);

  if (key != NULL)
    return key;
  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    {
      const char *section = tg_plan_sections_get (i)->name;

      for (const TgPlanKey *other = tg_plan_sections_get (i)->keys; other->key != NULL; other++)
        if (g_str_equal (other->key, name)
            && (key == NULL || g_strcmp0 (tg_plan_get (plan, section, name), value) == 0))
          key = other;
    }
  return key;
}

/* "count=5, minutes=15" in the words of the Plan page, a line each. */
static char *
describe_settings (const TgSnapshot *snapshot, const TgCheck *check, const char *settings)
{
  g_auto (GStrv) parts = g_strsplit (settings != NULL ? settings : "", ", ", -1);
  GString *text = g_string_new (NULL);
  const TgPlanKey *current = NULL;

  for (GStrv part = parts; *part != NULL; part++)
    {
      g_auto (GStrv) pair = g_strsplit (*part, "=", 2);
      const TgPlanKey *key =
          g_strv_length (pair) == 2
              ? find_setting (tg_snapshot_get_plan (snapshot), check, pair[0], pair[1])
              : NULL;
      const char *value = key != NULL ? pair[1] : *part;
      g_autofree char *names = NULL;

      if (text->len > 0)
        g_string_append (text, key != NULL ? "\n" : ", ");
      if (key != NULL && key->unit != NULL)
        g_string_append_printf (text, "%s (%s): ", _ (key->label), _ (key->unit));
      else if (key != NULL)
        g_string_append_printf (text, "%s: ", _ (key->label));
      current = key != NULL ? key : current;
      if (current != NULL && tg_plan_key_is_list (current))
        names = tg_plan_describe_list (tg_snapshot_get_trail (snapshot), current, value);
      g_string_append (text, names != NULL ? names : value);
    }
  return g_string_free (text, FALSE);
}

void
tg_box_add_check_facts (GtkBox *box, const TgSnapshot *snapshot, const TgCheck *check,
                        const char *settings)
{
  const TgSavedCheck *saved =
      tg_own_findings_find_check (tg_queue_get_own (tg_snapshot_get_queue (snapshot)), check->id);
  g_autofree char *described = describe_settings (snapshot, check, settings);
  GtkBox *facts = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 3, "finding-facts");

  if (check->description != NULL)
    {
      tg_box_add_fact (facts, _ ("Looks for"), _ (check->description), NULL);
      tg_box_add_fact (facts, _ ("ALCOA+"), tg_principle_get_label (check->principle), NULL);
    }
  tg_box_add_fact (facts, saved != NULL ? _ ("Looks for") : _ ("Settings"),
                   saved != NULL ? settings : described, NULL);
  tg_box_add_fact (facts, _ ("Reviewer"),
                   tg_plan_get (tg_snapshot_get_plan (snapshot), check->id, "reviewer"), NULL);
  if (saved != NULL)
    add_author (facts, snapshot, _ ("Saved by"), saved->saved);
}

static void
add_heading (GtkBox *box, const TgQueueItem *item)
{
  const TgFinding *finding = item->finding;
  GtkBox *tags = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 6, NULL);

  tg_box_add_tag (tags, tg_severity_get_label (finding->severity),
                  tg_severity_get_name (finding->severity));
  tg_box_add_tag (tags, item->is_new ? _ ("New in last delivery") : NULL, "fresh");
  tg_tag_set_standing (tg_box_add_tag (tags, NULL, NULL), item);
  tg_box_add_label (box, tg_queue_get_title (finding->check), "title-3");
  g_object_set (tg_box_add_label (box, tg_finding_get_summary (finding), NULL), "selectable", TRUE,
                NULL);
}

static const char *
explain_lapse (const TgSnapshot *snapshot, const TgQueueItem *item)
{
  const TgCheckResult *result =
      tg_queue_find_check (tg_snapshot_get_queue (snapshot), item->finding->check->id);

  if (item->raised != NULL)
    return _ ("The case no longer holds any of its events.");
  if (result == NULL || result->status == TG_CHECK_OFF)
    return _ ("Its check no longer runs, so it may still be true. It is shown as it was decided.");
  if (result->status == TG_CHECK_NOT_ASSESSABLE)
    return _ ("Its check can no longer be assessed, so it may still be true. It is shown as it was "
              "decided.");
  return _ ("The check no longer finds this in the present data and plan. It is shown as it was "
            "decided.");
}

static void
add_decisions (GtkBox *box, const TgSnapshot *snapshot, const TgQueueItem *item)
{

  if (item->status == TG_FINDING_LAPSED)
    tg_box_add_label (box, explain_lapse (snapshot, item), "finding-note");
  if (item->status == TG_FINDING_CHANGED)
    {
      GtkBox *note = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, "finding-note");

      tg_box_add_label (note, _ ("Its events have changed since it was decided. Review it again."),
                        NULL);
      if (!g_str_equal (item->decision->target.summary, tg_finding_get_english (item->finding)))
        tg_box_add_fact (note, _ ("It said"), item->decision->target.summary, "finding-facts");
    }
  tg_box_add_decision_history (box, snapshot, item->finding->id);
}

static void
add_place (GtkBox *box, const TgSnapshot *snapshot, const TgQueueItem *item)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_SUBJECT, TG_COLUMN_USER };
  const TgTrail *trail = tg_snapshot_get_trail (snapshot);
  GtkBox *facts = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 3, "finding-facts");

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    tg_box_add_profile_fact (facts, tg_column_get_title (columns[i]), columns[i],
                             tg_finding_get_text (item->finding, trail, columns[i]),
                             tg_queue_item_get_label (item, trail, columns[i]));
  tg_box_add_fact (facts, tg_column_get_title (TG_COLUMN_DEVICE),
                   tg_queue_item_get_label (item, trail, TG_COLUMN_DEVICE), NULL);
  if (item->raised != NULL)
    add_author (facts, snapshot, _ ("Raised by"), item->raised);
}

void
tg_box_add_finding_events (GtkBox *box, TgSession *session, const TgFinding *finding)
{
  const guint n_rows = finding->rows->len;
  g_autofree char *count = tg_text_format_count (n_rows);
  g_autofree char *title =
      g_strdup_printf (n_rows > MOST_EVENT_LINES ? _ ("%s events, starting with")
                                                 : ngettext ("%s event", "%s events", n_rows),
                       count);
  g_autoptr (GArray) first = g_array_new (FALSE, FALSE, sizeof (TgRow));
  GtkBox *heading;

  if (tg_trail_get_n_rows (tg_session_get_trail (session)) == 0)
    return;
  heading = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 6, "compact section");
  g_object_set (
      tg_box_add_label (heading, n_rows > 0 ? title : _ ("No events of its own"), "heading"),
      "hexpand", TRUE, NULL);
  gtk_box_append (heading, g_object_new (GTK_TYPE_BUTTON, "label",
                                         n_rows > 0 ? _ ("Open in Events") : _ ("Related Events"),
                                         "action-name", "queue.open-events", "css-classes",
                                         (const char *[]){ "flat", "accent", NULL }, NULL));
  g_array_append_vals (first, finding->rows->data, MIN (n_rows, MOST_EVENT_LINES));
  tg_box_add_event_lines (tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 0, "finding-facts"),
                          session, first, TG_ROW_NONE);
}

/* A change is judged by what came before and after it: the first entry, a query, a correction. */
void
tg_box_add_field_history (GtkBox *box, TgSession *session, const TgFinding *finding)
{
  const TgTrail *trail = tg_session_get_trail (session);
  g_autoptr (GArray) history = NULL;

  if (finding->key_row == TG_ROW_NONE
      || tg_finding_get_text (finding, trail, TG_COLUMN_SUBJECT) == NULL
      || tg_finding_get_text (finding, trail, TG_COLUMN_ITEM) == NULL)
    return;
  history = tg_trail_get_history (trail, finding->key_row);
  if (history->len <= finding->rows->len)
    return;
  tg_box_add_label (box, _ ("The field’s whole history"), "heading section");
  tg_box_add_event_lines (tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 0, "finding-facts"),
                          session, history, finding->key_row);
}

static void
add_record (GtkBox *box, const TgTrail *trail, const TgRecord *record)
{
  const TgDataset *dataset = record->dataset;
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 2, "value-card finding-facts");
  g_autofree char *place = g_strdup_printf (
      _ ("%s, line %lu"), tg_trail_get_source (trail, tg_dataset_get_source (dataset))->path,
      (gulong) tg_dataset_get_line (dataset, record->row));
  g_autoptr (GString) cells = g_string_new (NULL);

  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    {
      const char *cell = tg_dataset_get_cell (dataset, record->row, (int) i);

      if (cell != NULL && *cell != '\0')
        g_string_append_printf (cells, "%s%s: %s", cells->len > 0 ? " · " : "",
                                tg_dataset_get_column (dataset, i)->name, cell);
    }
  tg_box_add_label (card, cells->str, NULL);
  tg_box_add_label (card, place, "caption dim-label");
}

static void
add_records (GtkBox *box, const TgTrail *trail, const GArray *records)
{
  g_autofree char *title = g_strdup_printf (
      records->len > MOST_RECORDS ? _ ("%u table rows, starting with")
                                  : ngettext ("%u table row", "%u table rows", records->len),
      records->len);

  tg_box_add_label (box, title, "heading section");
  for (guint i = 0; i < MIN (records->len, MOST_RECORDS); i++)
    add_record (box, trail, &g_array_index (records, TgRecord, i));
}

static void
add_check (GtkBox *box, const TgSnapshot *snapshot, const TgFinding *finding)
{
  const TgCheck *check = finding->check;
  const TgUseCase *use_case = check->use_case != NULL ? tg_use_cases_find (check->use_case) : NULL;
  g_autofree char *topic =
      use_case != NULL ? g_strdup_printf ("%s · %s", use_case->id, _ (use_case->title)) : NULL;
  GtkBox *section = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 3, "section");
  GtkBox *facts;

  tg_box_add_label (section, _ ("Why it is here"), "heading");
  tg_box_add_check_facts (section, snapshot, check, finding->settings);
  facts = tg_box_add_box (section, GTK_ORIENTATION_VERTICAL, 3, "finding-facts");
  tg_box_add_fact (facts, _ ("Use case"), topic, NULL);
  tg_box_add_fact (facts, _ ("Check"), check->id, NULL);
  tg_box_add_fact (facts, _ ("Finding"), finding->id, NULL);
}

void
tg_box_add_finding (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                    const TgQueueItem *item)
{
  add_heading (box, item);
  add_decisions (box, snapshot, item);
  add_place (box, snapshot, item);
  if (item->status != TG_FINDING_LAPSED)
    tg_box_add_finding_pattern (box, session, snapshot, item->finding);
  tg_box_add_finding_events (box, session, item->finding);
  if (item->finding->records != NULL && item->finding->records->len > 0)
    add_records (box, tg_snapshot_get_trail (snapshot), item->finding->records);
  add_check (box, snapshot, item->finding);
  tg_box_add_field_history (box, session, item->finding);
}

void
tg_box_add_findings (GtkBox *box, const TgSnapshot *snapshot, const GPtrArray *items,
                     guint n_episodes)
{
  g_autoptr (GPtrArray) groups =
      tg_queue_group (tg_snapshot_get_queue (snapshot), items, TG_GROUP_BY_CHECK);
  g_autofree char *count = tg_text_format_count (items->len);
  g_autofree char *episodes = tg_text_format_count (n_episodes);
  g_autofree char *title =
      n_episodes > 0
          ? g_strdup_printf (ngettext ("%s episode selected", "%s episodes selected", n_episodes),
                             episodes)
          : g_strdup_printf (ngettext ("%s finding selected", "%s findings selected", items->len),
                             count);
  g_autofree char *covers = g_strdup_printf (
      ngettext ("One signature, with one decision and comment, covers %s finding.",
                "One signature, with one decision and comment, covers these %s findings.",
                items->len),
      count);

  tg_box_add_label (box, title, "title-3");
  tg_box_add_label (box, covers, "dim-label");
  for (guint i = 0; i < groups->len; i++)
    {
      const TgFindingGroup *group = groups->pdata[i];
      GtkBox *line = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 6, "value-card");

      gtk_widget_set_hexpand (tg_box_add_label (line, group->label, NULL), TRUE);
      for (TgSeverity severity = TG_SEVERITY_HIGH; severity <= TG_SEVERITY_LOW; severity++)
        {
          g_autofree char *number = tg_text_format_count (group->by_severity[severity]);
          g_autofree char *text = g_strjoin (" ", number, tg_severity_get_label (severity), NULL);

          tg_box_add_tag (line, group->by_severity[severity] > 0 ? text : NULL,
                          tg_severity_get_name (severity));
        }
    }
}
