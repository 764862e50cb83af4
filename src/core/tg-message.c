/* Captures a format's arguments. That costs one allocation and no formatting. */
#include "core/tg-message-private.h"

#include "core/tg-conversion.h"

#include <string.h>

#define MOST_NESTING 32
#define NUMBER_BYTES sizeof (guint64)

G_STATIC_ASSERT (sizeof (TgReference) == NUMBER_BYTES && sizeof (double) == NUMBER_BYTES);

/* What every phrase reads as a string. It is not UTF-8, and differs from run to run, so no text
 * from a file can pass for a phrase. */
static const char *
get_mark (void)
{
  static char mark[TG_PHRASE_MARK_BYTES] = "\xff";
  static gsize once;

  if (g_once_init_enter (&once))
    {
      for (gsize i = 1; i < sizeof mark - 1; i++)
        mark[i] = (char) g_random_int_range (0x80, 0x100);
      g_once_init_leave (&once, 1);
    }
  return mark;
}

/* NULL for plain text. */
static const TgPhrase *
get_phrase (const char *text)
{
  return *text == '\xff' && strcmp (text, get_mark ()) == 0 ? (gconstpointer) text : NULL;
}

gboolean
tg_is_phrase (const char *text)
{
  return text != NULL && get_phrase (text) != NULL;
}

static const char *
init_phrase (TgPhrase *room, TgNodeKind kind)
{
  room->kind = (guint8) kind;
  return memcpy (room->mark, get_mark (), sizeof room->mark);
}

const char *
tg_phrase_init_words (TgPhrase *room, const char *id)
{
  room->id = id;
  return init_phrase (room, TG_NODE_WORDS);
}

const char *
tg_phrase_init_count (TgPhrase *room, guint64 count)
{
  room->number = count;
  return init_phrase (room, TG_NODE_COUNT);
}

const char *
tg_phrase_init_day (TgPhrase *room, TgDay day)
{
  room->number = 0;
  room->day = day;
  return init_phrase (room, TG_NODE_DAY);
}

const char *
tg_phrase_init_reference (TgPhrase *room, TgReference reference)
{
  room->reference = reference;
  return init_phrase (room, TG_NODE_REFERENCE);
}

const char *
tg_phrase_init_plural (TgPhrase *room, const char *singular, const char *plural, guint64 n)
{
  *room = (TgPhrase){ .id = singular, .plural = plural, .number = n };
  return init_phrase (room, TG_NODE_FORMAT);
}

/* Most bodies fit on the stack. */
typedef struct
{
  char *data;
  gsize size, room;
  char first[1024];
} Body;

static void
begin (Body *body)
{
  body->data = body->first;
  body->size = 0;
  body->room = sizeof body->first;
}

static void
put (Body *body, gconstpointer data, gsize size)
{
  if (G_UNLIKELY (body->size + size > body->room))
    {
      char *before = body->data;

      body->room = 2 * (body->size + size);
      body->data = memcpy (g_malloc (body->room), before, body->size);
      if (before != body->first)
        g_free (before);
    }
  memcpy (body->data + body->size, data, size);
  body->size += size;
}

static void
put_kind (Body *body, TgNodeKind kind)
{
  put (body, &(guint8){ (guint8) kind }, 1);
}

static void
put_string (Body *body, const char *string)
{
  put (body, string, strlen (string) + 1);
}

static void
put_number (Body *body, TgNodeKind kind, gconstpointer number)
{
  put_kind (body, kind);
  put (body, number, NUMBER_BYTES);
}

/* Plain text becomes a node of @kind. */
static void
put_phrase (Body *body, const char *text, TgNodeKind kind)
{
  const TgPhrase *phrase = text != NULL ? get_phrase (text) : NULL;

  if (phrase == NULL)
    {
      put_kind (body, kind);
      put_string (body, text != NULL ? text : "(null)");
    }
  else if (phrase->kind == TG_NODE_WORDS)
    put_phrase (body, phrase->id, TG_NODE_WORDS);
  else if (phrase->kind == TG_NODE_MESSAGE)
    put (body, ((const TgMessage *) phrase)->body, ((const TgMessage *) phrase)->size);
  else if (phrase->kind == TG_NODE_FORMAT)
    g_critical ("NN_() is a format, not an argument: %s", phrase->id);
  else
    put_number (body, phrase->kind, &phrase->number);
}

static TgMessage *
new_with_body (gconstpointer data, gsize size)
{
  TgMessage *self = g_malloc (sizeof *self + size);

  *self = (TgMessage){ .kind = TG_NODE_MESSAGE, .size = (guint32) size };
  memcpy (self->mark, get_mark (), sizeof self->mark);
  memcpy (self->body, data, size);
  return self;
}

static TgMessage *
finish (Body *body)
{
  TgMessage *self = new_with_body (body->data, body->size);

  if (body->data != body->first)
    g_free (body->data);
  return self;
}

static gint64
take_integer (const TgConversion *conversion, va_list *args)
{
  const gboolean is_signed = conversion->type == 'd' || conversion->type == 'i';

  if (conversion->length == 'q' || conversion->length == 'j')
    return va_arg (*args, long long);
  if (conversion->length == 'l' || conversion->length == 'z' || conversion->length == 't')
    {
      const long number = va_arg (*args, long);

      return is_signed ? number : (gint64) (gulong) number;
    }

  const int number = va_arg (*args, int);

  return is_signed ? number : (gint64) (guint) number;
}

/* By argument, since a format may name them in any order. Returns how many there are. */
static int
list_conversions (const char *format, TgConversion *conversions)
{
  static const TgConversion star = { .type = 'd' };
  int next = 0, count = 0;

  for (const char *at = strchr (format, '%'); at != NULL; at = strchr (at, '%'))
    {
      const TgConversion one = tg_conversion_read (at, &next);
      const int taken[] = { one.width_argument, one.precision_argument, one.argument };

      g_return_val_if_fail (one.type != 0, 0);
      for (gsize i = 0; i < G_N_ELEMENTS (taken); i++)
        {
          while (count <= taken[i])
            conversions[count++] = star;
        }
      if (one.argument >= 0)
        conversions[one.argument] = one;
      at = one.end;
    }
  return count;
}

static void
put_arguments (Body *body, const char *format, va_list *args)
{
  TgConversion conversions[TG_MOST_ARGUMENTS];
  gint64 integers[TG_MOST_ARGUMENTS] = { 0 };
  const int count = list_conversions (format, conversions);

  for (int i = 0; i < count; i++)
    {
      const TgConversion *conversion = &conversions[i];

      if (conversion->type == 's')
        {
          const char *text = va_arg (*args, const char *);
          const gint64 most = conversion->precision_argument >= 0
                                  ? integers[conversion->precision_argument]
                                  : conversion->precision;

          /* Text with a precision need not end in a zero byte. */
          if (most < 0 || text == NULL)
            put_phrase (body, text, TG_NODE_TEXT);
          else
            {
              put_kind (body, TG_NODE_TEXT);
              put (body, text, strnlen (text, (gsize) most));
              put_string (body, "");
            }
        }
      else if (strchr ("fgeFGE", conversion->type) != NULL)
        put_number (body, TG_NODE_DECIMAL, &(double){ va_arg (*args, double) });
      else
        {
          integers[i] = take_integer (conversion, args);
          put_number (body, TG_NODE_INTEGER, &integers[i]);
        }
    }
}

TgMessage *
tg_message_new_valist (const char *format, va_list args)
{
  const TgPhrase *forms = get_phrase (format);
  va_list rest;
  Body body;

  begin (&body);
  va_copy (rest, args);
  if (g_str_equal (format, "%s"))
    put_phrase (&body, va_arg (rest, const char *), TG_NODE_WORDS);
  else
    {
      put_kind (&body, TG_NODE_FORMAT);
      put_string (&body, forms != NULL ? forms->id : format);
      put_string (&body, forms != NULL ? forms->plural : "");
      if (forms != NULL)
        put (&body, &forms->number, NUMBER_BYTES);
      put_arguments (&body, forms != NULL ? forms->plural : format, &rest);
      put_kind (&body, TG_NODE_END);
    }
  va_end (rest);
  return finish (&body);
}

TgMessage *
tg_message_new (const char *format, ...)
{
  TgMessage *self;
  va_list args;

  va_start (args, format);
  self = tg_message_new_valist (format, args);
  va_end (args);
  return self;
}

char *
tg_phrase_new_valist (const char *format, va_list args)
{
  /* Nothing can ask it for its text, so it stays one block. */
  return (char *) tg_message_new_valist (format, args);
}

char *
tg_phrase_new (const char *format, ...)
{
  char *phrase;
  va_list args;

  va_start (args, format);
  phrase = tg_phrase_new_valist (format, args);
  va_end (args);
  return phrase;
}

TgMessage *
tg_message_new_text (const char *text)
{
  Body body;

  begin (&body);
  put_phrase (&body, text, TG_NODE_TEXT);
  return finish (&body);
}

TgMessage *
tg_message_new_list (const char *separator, const char *const *items, guint n_items)
{
  Body body;

  begin (&body);
  put_kind (&body, TG_NODE_LIST);
  put_string (&body, separator);
  for (guint i = 0; i < n_items; i++)
    put_phrase (&body, items[i], TG_NODE_TEXT);
  put_kind (&body, TG_NODE_END);
  return finish (&body);
}

/* NULL unless the node is of a known kind and its head ends by @end. */
static const char *
skip_head_within (const char *node, const char *end)
{
  const TgNodeKind kind = (guint8) *node++;
  const gboolean is_number = kind >= TG_NODE_INTEGER && kind <= TG_NODE_REFERENCE;
  gboolean has_plural = FALSE;

  if (kind > TG_NODE_END)
    return NULL;
  for (int n = kind == TG_NODE_FORMAT ? 2 : !is_number && kind != TG_NODE_END; n > 0; n--)
    {
      const char *zero = end != NULL ? memchr (node, '\0', (gsize) (end - node)) : strchr (node, 0);

      if (zero == NULL)
        return NULL;
      has_plural = kind == TG_NODE_FORMAT && zero > node;
      node = zero + 1;
    }
  if (!is_number && !has_plural)
    return node;
  return end == NULL || (gsize) (end - node) >= NUMBER_BYTES ? node + NUMBER_BYTES : NULL;
}

const char *
tg_node_skip_head (const char *node)
{
  return skip_head_within (node, NULL);
}

TgMessage *
tg_message_new_resolved (const TgMessage *self, TgResolveFunc resolve, gconstpointer context)
{
  Body body;

  begin (&body);
  for (const char *node = self->body, *next; node < self->body + self->size; node = next)
    {
      next = tg_node_skip_head (node);
      if (*node == TG_NODE_REFERENCE)
        {
          g_autoptr (TgMessage) meaning = NULL;
          TgReference reference;

          memcpy (&reference, node + 1, sizeof reference);
          meaning = resolve (reference, context);
          put (&body, meaning->body, meaning->size);
        }
      else
        put (&body, node, (gsize) (next - node));
    }
  return finish (&body);
}

gconstpointer
tg_message_get_data (const TgMessage *self, gsize *size)
{
  *size = self->size;
  return self->body;
}

TgMessage *
tg_message_new_from_data (gconstpointer data, gsize size)
{
  const char *node = data;
  const char *end;
  int depth = 0;

  if (size == 0 || size > G_MAXUINT32)
    return NULL;
  end = node + size;
  do
    {
      depth += (*node == TG_NODE_FORMAT || *node == TG_NODE_LIST) - (*node == TG_NODE_END);
      node = skip_head_within (node, end);
    }
  while (node != NULL && node < end && depth > 0 && depth <= MOST_NESTING);
  return node == end && depth == 0 ? new_with_body (data, size) : NULL;
}

TgMessage *
tg_message_copy (const TgMessage *self)
{
  return self != NULL ? new_with_body (self->body, self->size) : NULL;
}

void
tg_message_free (TgMessage *self)
{
  for (gsize i = 0; self != NULL && i < G_N_ELEMENTS (self->texts); i++)
    g_free (self->texts[i]);
  g_free (self);
}

gboolean
tg_message_equal (const TgMessage *a, const TgMessage *b)
{
  return a->size == b->size && memcmp (a->body, b->body, a->size) == 0;
}
