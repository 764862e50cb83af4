/* A reader turns one format into events, datasets and design. A new one is a file that defines a
 * TgReader, and a row in tg-readers.c. */
#pragma once

#include "import/tg-sink.h"

typedef struct _TgInput TgInput;

/* One file to read. Its bytes are mapped, so a reader walks them once and keeps little. */
struct _TgInput
{
  const char *path; /* As people know it; for messages and dataset names, never for opening. */
  GBytes *bytes;
  const TgImportOptions *options;

  /* Maps another file of the same folder or archive by its base name, in any case, for formats
   * that span files. NULL if there is none. The member itself is NULL for a lone file. */
  GBytes *(*open_sibling) (const TgInput *self, const char *name);
  gpointer package;

  /* The base names of all files there, this one among them. NULL for a lone file. */
  GStrv (*list_siblings) (const TgInput *self);

  /* If set, tables are not imported, but each adds a TgTableSample to it. */
  GPtrArray *samples;

  /* Told how the text was decoded. NULL where the file is only looked at. */
  TgSink *sink;
};

/* The file's name without its folder and extension. */
char *tg_input_dup_stem (const TgInput *self);

typedef struct
{
  const char *id; /* Stable: the "format" of a source. */

  /* Decides by content. A damaged file of this format is claimed, so that read() can say why. */
  gboolean (*recognize) (const TgInput *input);

  /* A failure abandons the whole import. */
  gboolean (*read) (const TgInput *input, TgSink *sink, GError **error);

  /* The original record at a location that read() gave, as UTF-8. */
  char *(*quote) (const TgInput *input, const TgLocation *location, GError **error);
} TgReader;

/* Calls read() with an input that knows @sink. */
gboolean tg_reader_read (const TgReader *self, const TgInput *input, TgSink *sink, GError **error);

/* The first reader that recognises @input; NULL for an attachment. */
const TgReader *tg_reader_for_input (const TgInput *input);
const TgReader *tg_reader_for_id (const char *id);

/* NULL past the last. */
const TgReader *tg_readers_get (guint index);
