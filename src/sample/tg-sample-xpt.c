/* Writes the sample study's SAS transport files: 80-byte cards, big-endian numbers. */
#include "sample/tg-sample-private.h"

#define CARD_BYTES 80
#define NAMESTR_BYTES 140
#define SHORT_NAME_BYTES 8
#define CHARACTER_TYPE 2

static void
pad_card (GString *out)
{
  while (out->len % CARD_BYTES != 0)
    g_string_append_c (out, ' ');
}

static void
append_header (GString *out, const char *kind, const char *figures)
{
  g_string_append_printf (out, "HEADER RECORD*******%-8sHEADER RECORD!!!!!!!%-32s", kind,
                          figures != NULL ? figures : "000000000000000000000000000000");
}

static void
append_number (GString *out, gsize value, int n_bytes)
{
  while (n_bytes-- > 0)
    g_string_append_c (out, (char) (value >> (8 * n_bytes)));
}

static void
append_variable (GString *out, const char *name, gsize number, gsize width, gsize position,
                 gboolean is_v8)
{
  const gsize end = out->len + NAMESTR_BYTES;

  append_number (out, CHARACTER_TYPE, 2);
  append_number (out, 0, 2);
  append_number (out, width, 2);
  append_number (out, number, 2);
  g_string_append_printf (out, "%-8.8s%48s", name, ""); /* No label and no format. */
  append_number (out, 0, 8);
  g_string_append_printf (out, "%8s", ""); /* No informat. */
  append_number (out, 0, 4);
  append_number (out, position, 4);
  if (is_v8)
    g_string_append_printf (out, "%-32s", name);
  while (out->len < end)
    g_string_append_c (out, '\0');
}

void
tg_sample_xpt_append (GString *out, const char *name, const char *label, const char *written,
                      const char *const *columns, const GPtrArray *cells)
{
  const guint n_columns = g_strv_length ((GStrv) columns);
  g_autofree gsize *widths = g_new0 (gsize, n_columns);
  g_autofree char *variables = g_strdup_printf ("%010u%020d", n_columns, 0);
  g_autofree char *rows = g_strdup_printf ("%15u", cells->len / n_columns);
  gboolean is_v8 = FALSE;
  gsize position = 0;

  for (guint i = 0; i < n_columns; i++)
    {
      is_v8 |= strlen (columns[i]) > SHORT_NAME_BYTES;
      widths[i] = 1;
    }
  for (guint i = 0; i < cells->len; i++)
    widths[i % n_columns] = MAX (widths[i % n_columns], strlen (cells->pdata[i]));

  append_header (out, is_v8 ? "LIBV8" : "LIBRARY", NULL);
  g_string_append_printf (out, "%-64s%s%-80s", "SAS     SAS     SASLIB  9.4", written, written);
  append_header (out, is_v8 ? "MEMBV8" : "MEMBER", "000000000000000001600000000140");
  append_header (out, is_v8 ? "DSCPTV8" : "DSCRPTR", NULL);
  g_string_append_printf (out, "SAS     %-*s%-*s%s%-32s%-48s", is_v8 ? 32 : 8, name,
                          is_v8 ? 24 : 48, "SASDATA 9.4", written, written, label);

  append_header (out, is_v8 ? "NAMSTV8" : "NAMESTR", variables);
  for (guint i = 0; i < n_columns; position += widths[i++])
    append_variable (out, columns[i], i + 1, widths[i], position, is_v8);
  pad_card (out);

  append_header (out, is_v8 ? "OBSV8" : "OBS", is_v8 ? rows : NULL);
  for (guint i = 0; i < cells->len; i++)
    g_string_append_printf (out, "%-*s", (int) widths[i % n_columns],
                            (const char *) cells->pdata[i]);
  pad_card (out);
}
