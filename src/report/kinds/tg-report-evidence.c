/* The files that a case holds, and how fit their events are for review. Neither follows the scope.
 */
#include "analysis/fitness/tg-fitness.h"
#include "case/entries/tg-evidence-history.h"
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-source-tables.h"

static void
add_history (TgReport *self)
{
  static const TgTableColumn columns[] = { { .title = N_ ("What"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Time") },
                                           { .title = N_ ("By") },
                                           { .title = N_ ("Details") },
                                           { 0 } };
  g_autoptr (GArray) history = tg_evidence_history_new (tg_snapshot_get_entries (self->snapshot));
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgEvidenceChange, change, history)
    {
      tg_table_add (table, change->what);
      tg_table_add (table, tg_report_say_utc (self, change->entry->time));
      tg_table_add (table, change->entry->actor);
      tg_table_add (table, change->details);
    }
  tg_document_add (self->document, TG_BLOCK_HEADING, _ ("Deliveries, rereads and withdrawals"));
  tg_document_add_table (self->document, table, NULL);
}

void
tg_report_add_sources (TgReport *self)
{
  static const TgTableColumn hash_columns[] = { { .title = N_ ("File") },
                                                { .title = N_ ("Bytes"), .flags = TG_TABLE_NUMBER },
                                                { .title = N_ ("SHA-256"), .flags = TG_TABLE_CODE },
                                                { 0 } };
  TgTable *hashes = tg_table_new (hash_columns);

  for (guint i = 0; i < tg_trail_get_n_sources (self->trail); i++)
    {
      const TgSource *source = tg_trail_get_source (self->trail, i);

      tg_table_add (hashes, source->path);
      tg_table_add_count (hashes, source->size);
      tg_table_add (hashes, source->sha256);
    }
  tg_document_add (self->document, TG_BLOCK_NOTE,
                   _ ("Every file in the case, whatever the scope. Each record became one or more "
                      "events or table rows, repeats an earlier file, or was rejected."));
  tg_document_add_table (self->document, tg_sources_table_new (self->trail),
                         _ ("The case holds no file."));
  tg_document_add_table (self->document, hashes, NULL);
  tg_document_add_table (self->document, tg_source_notes_table_new (self->trail, NULL), NULL);
  add_history (self);
}

static const char *
remark_on (TgReport *self, const TgFitnessLine *line)
{
  if (line->topic == TG_FITNESS_SHARE && line->total == 0)
    return _ ("There is none to judge");
  if (line->topic == TG_FITNESS_SHARE)
    {
      /* Rounded down, so that only all reads as 100%. */
      const guint permille = (guint) (1000 * line->count / line->total);

      return tg_report_say (self, _ ("%u.%u%% of %s"), permille / 10, permille % 10,
                            tg_report_say_count (self, line->total));
    }
  if (line->topic == TG_FITNESS_KIND && line->count == 0)
    return _ ("Not in the export");
  return line->likely != NULL ? tg_report_say (self, _ ("Probably %s"), line->likely) : NULL;
}

void
tg_report_add_fitness (TgReport *self)
{
  g_autoptr (TgFitness) fitness = tg_fitness_new (self->trail);

  tg_document_add (self->document, TG_BLOCK_NOTE, _ ("Of the whole trail, whatever the scope."));
  for (TgFitnessTopic topic = 0; topic < TG_N_FITNESS_TOPICS; topic++)
    {
      const TgTableColumn columns[] = { { .title = tg_fitness_topic_get_title (topic) },
                                        { .title = N_ ("Count"), .flags = TG_TABLE_NUMBER },
                                        { .title = N_ ("Remark"), .flags = TG_TABLE_OPTIONAL },
                                        { 0 } };
      TgTable *table = tg_table_new (columns);

      TG_FOR_EACH (const TgFitnessLine, line, fitness->lines)
        if (line->topic == topic)
          {
            tg_table_add (table, line->label);
            tg_table_add_count (table, line->count);
            tg_table_add (table, remark_on (self, line));
          }
      if (topic == TG_FITNESS_KIND)
        {
          tg_table_add (table, _ ("All events"));
          tg_table_add_count (table, tg_trail_get_n_rows (self->trail));
          tg_table_add (table, NULL);
        }
      tg_document_add_table (self->document, table, NULL);
    }
  for (GStrv warning = tg_snapshot_get_warnings (self->snapshot);
       warning != NULL && *warning != NULL; warning++)
    tg_document_add (self->document, TG_BLOCK_CAUTION, *warning);
}
