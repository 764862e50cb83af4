/* A ZIP archive written to a stream as its members are made, and compressed on another thread. */
#pragma once

#include <gio/gio.h>

typedef struct _TgZipStream TgZipStream;

/* Some spreadsheets refuse ZIP64, and without it an archive ends at 4 GB. */
TgZipStream *tg_zip_stream_new (GOutputStream *stream, gboolean is_zip64);

/* One that was not finished is left without its directory, so it cannot pass for whole. */
void tg_zip_stream_free (TgZipStream *self);

void tg_zip_stream_begin_member (TgZipStream *self, const char *name);

/* Takes @text. A failure may be that of an earlier call. */
gboolean tg_zip_stream_add (TgZipStream *self, GString *text, GError **error);

gboolean tg_zip_stream_finish (TgZipStream *self, GError **error);
