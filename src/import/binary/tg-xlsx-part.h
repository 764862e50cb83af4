/* Streams one XML part of a workbook from its ZIP, so that no part is ever held whole. */
#pragma once

#include "import/tg-reader.h"

typedef struct
{
  const TgInput *input;
  TgSink *sink;      /* Told that work goes on. May be NULL. */
  guint64 allowance; /* The bytes that the workbook may still unpack to. */
} TgXlsxPackage;

typedef struct _TgXlsxPart TgXlsxPart;

/* Names are local, since writers differ in prefixes and in namespaces. Either may be NULL. */
typedef struct
{
  void (*start) (TgXlsxPart *part, const char *name, gpointer user_data);

  /* @text is the content of an element that has no children. */
  void (*end) (TgXlsxPart *part, const char *name, TgText text, gpointer user_data);
} TgXlsxHandler;

/* @name has no leading slash, and matches in any case. */
gboolean tg_xlsx_part_parse (TgXlsxPackage *package, const char *name, const TgXlsxHandler *handler,
                             gpointer user_data, GError **error);

/* Of the element that is starting. Null text, NULL or @fallback where it is absent. */
TgText tg_xlsx_part_get (const TgXlsxPart *self, const char *attribute);
char *tg_xlsx_part_dup (const TgXlsxPart *self, const char *attribute);
gboolean tg_xlsx_part_get_flag (const TgXlsxPart *self, const char *attribute);
guint tg_xlsx_part_get_number (const TgXlsxPart *self, const char *attribute, guint fallback);

/* Whether the element that is starting or ending lies directly in one called @name. */
gboolean tg_xlsx_part_is_in (const TgXlsxPart *self, const char *name);

/* Ends the parse early: as a success, or with an error of the TgError @code. */
void tg_xlsx_part_stop (TgXlsxPart *self);
void tg_xlsx_part_fail (TgXlsxPart *self, int code, const char *problem);

/* Counts text that cells repeat from elsewhere as if it had been unpacked. */
void tg_xlsx_part_spend (TgXlsxPart *self, gsize n_bytes);

/* Appends the text of an ending element if it is a run of a string, and not its reading aid. The
 * string began at @start in @out, and is held to the limit on cell size. */
void tg_xlsx_part_add_run (TgXlsxPart *self, const char *name, TgText text, GString *out,
                           gsize start);

/* Appends @text with escapes such as "_x000D_" undone. */
void tg_xlsx_append_unescaped (GString *out, TgText text);

/* That leaves the two escapes of a character such as an emoji, as events' ids have them. This joins
 * them, and returns NULL if @text has none. */
char *tg_xlsx_join_surrogates (TgText text);

/* G_MAXUINT unless @text is digits alone, and few enough. */
guint tg_xlsx_parse_index (TgText text);
