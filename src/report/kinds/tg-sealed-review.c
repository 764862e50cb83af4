#include "report/kinds/tg-sealed-review.h"

#include "report/kinds/tg-report.h"

GBytes *
tg_sealed_review_render (TgSnapshot *snapshot, const TgProgress *progress, GError **error)
{
  const TgReportFormat format = { .is_pdf = TRUE, .paper = tg_paper_get_default () };
  g_autoptr (TgFilter) everything = tg_filter_new ();
  const TgReportRequest request = { .kind = tg_report_kinds_find ("review"),
                                    .snapshot = snapshot,
                                    .filter = everything };
  g_autoptr (TgReport) report = tg_report_new (&request, error);
  g_autoptr (GOutputStream) stream = g_memory_output_stream_new_resizable ();

  if (report == NULL || !tg_report_write (report, &format, stream, progress, error)
      || !g_output_stream_close (stream, NULL, error))
    return NULL;
  return g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (stream));
}
