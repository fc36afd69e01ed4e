/* What LAMMPS takes the attributes of an atom to be. */
#include "io/lammps/lammps.h"

void pk_lammps_declare_kinds(pk_reader *reader)
{
    static const char reals[] =
        "mass|density|q|xu|yu|zu|xs|ys|zs|xsu|ysu|zsu|vx|vy|vz|fx|fy|fz|mux|muy|muz|mu|omegax|"
        "omegay|"
        "omegaz|angmomx|angmomy|angmomz|tqx|tqy|tqz|diameter|temperature|heatflow";
    for (size_t i = 0; i < reader->field_count; ++i) {
        const pk_text name = pk_text_of(reader->fields[i].name);
        /* Computes, fixes, variables and custom doubles. */
        const bool marked = name.length > 2 && (pk_text_is(pk_text_limit(name, 2), "c_|f_|v_|d_") ||
                                                pk_text_starts(name, "d2_"));
        if (marked || pk_text_is(name, reals)) {
            reader->fields[i].declared = PK_REALS;
        }
    }
}

bool pk_lammps_is_integer(pk_text word)
{
    uint64_t size = 0;
    const bool has_sign = word.length > 0 && (word.start[0] == '-' || word.start[0] == '+');
    return pk_text_count(pk_text_from(word, has_sign), &size);
}

packing_status pk_lammps_number(pk_writer *writer)
{
    if (!pk_number_ids(writer->content, &writer->ids) ||
        !pk_number_types(writer->content, &writer->types)) {
        return PK_NO_MEMORY(writer->error, "the ids and types");
    }
    if (writer->types.changed) {
        pk_note(&writer->notes,
                "LAMMPS needs types from 1 up, so they are numbered in sorted order; "
                "the file keeps their names too");
    }
    return PACKING_OK;
}
