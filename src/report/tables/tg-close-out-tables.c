#include "report/tables/tg-close-out-tables.h"

#include "case/review/tg-close-out.h"
#include "case/review/tg-sign-off-preview.h"

TgTable *
tg_close_out_table_new (const TgSnapshot *snapshot)
{
  static const TgTableColumn columns[] = {
    { .name = "step" },    { .name = "state" },   { .name = "next" },
    { .name = "summary" }, { .name = "changes" }, { 0 },
  };
  g_autoptr (TgCloseOut) close_out = tg_close_out_new (snapshot);
  TgTable *table = tg_table_new (columns);

  for (TgCloseOutStep step = 0; step < TG_N_CLOSE_OUT_STEPS; step++)
    {
      const TgCloseOutStatus *status = &close_out->steps[step];

      tg_table_add (table, tg_close_out_step_get_name (step));
      tg_table_add (table, tg_close_out_state_get_name (status->state));
      tg_table_add (table, step == close_out->next ? "yes" : "no");
      tg_table_add (table, status->summary);
      tg_table_take (table, status->changes != NULL ? g_strjoinv (" ", status->changes) : NULL);
    }
  return table;
}

TgTable *
tg_sign_off_preview_table_new (const TgSnapshot *snapshot, TgTime from, TgTime to)
{
  static const TgTableColumn columns[] = {
    { .name = "kind" }, { .name = "id" }, { .name = "title" }, { .name = "detail" }, { 0 },
  };
  g_autoptr (TgSignOffPreview) preview = tg_sign_off_preview_new (snapshot, from, to);
  TgTable *table = tg_table_new (columns);

  for (TgPreviewPart part = 0; part < TG_N_PREVIEW_PARTS; part++)
    TG_FOR_EACH (const TgPreviewLine, line, preview->lines[part])
      {
        tg_table_add (table, tg_preview_part_get_name (part));
        tg_table_add (table, line->id);
        tg_table_add (table, line->title);
        tg_table_add (table, line->detail);
      }
  return table;
}
