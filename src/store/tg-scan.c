#include "store/tg-scan.h"

gboolean
tg_scan_sift (TgScan *self)
{
  const guint8 *is_wanted = self->is_wanted;
  guint n_found = 0;

  if (self->vector->width == 0 && (is_wanted == NULL || self->vector->length == 0 || !is_wanted[0]))
    return FALSE;
  while (n_found == 0 && self->n_sifted < self->vector->length)
    {
      const guint begin = self->n_sifted;
      const guint length = MIN (TG_BLOCK_ROWS, self->vector->length - begin);
      guint32 numbers[TG_BLOCK_ROWS];

      tg_vector_read_range (self->vector, begin, length, numbers);
      for (guint i = 0; is_wanted == NULL && i < length; i++)
        {
          self->found[n_found] = begin + i;
          n_found += numbers[i] != 0;
        }
      for (guint i = 0; is_wanted != NULL && i < length; i++)
        {
          self->found[n_found] = begin + i;
          n_found += is_wanted[numbers[i]];
        }
      self->n_sifted += length;
    }
  self->n_found = n_found;
  self->n_given = 0;
  return n_found > 0;
}
