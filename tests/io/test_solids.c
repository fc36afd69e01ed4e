/* Solids: STL, OBJ and tables of corners. */
#include "files.h"

#include <stdio.h>
#include <string.h>

#define FACET(a, b, c)                                                             \
    "facet normal 0 0 1\n outer loop\n  vertex " a "\n  vertex " b "\n  vertex " c \
    "\n endloop\nendfacet\n"
#define FIRST FACET("0 0 0", "1 0 0", "0 1.5 0")
#define SECOND FACET("0 0 0", "0 1.5e0 0", "0 0 -2")
#define VERTICES "v 0 0 0\nv 1 0 0\nv 0 1.5 0\nv 0 0 -2\n"

static const double TWO[] = {0, 0, 0, 1, 0, 0, 0, 1.5, 0, 0, 0, 0, 0, 1.5, 0, 0, 0, -2};

enum { HEADER = 84, RECORD = 50, BINARY_SIZE = HEADER + 2 * RECORD };

static void assert_solid(packing_data *data, int dimension, size_t count, const double *expected)
{
    size_t facets = 0;
    const double *vertices = packing_data_get_solid(data, &facets);
    assert_int_equal(packing_data_get_dimension(data), dimension);
    assert_int_equal(packing_data_get_count(data), 0);
    assert_int_equal(facets, count);
    assert_memory_equal(vertices, expected,
                        count * (size_t)(dimension * dimension) * sizeof *expected);
    packing_data_destroy(data);
}

TEST(text_forms_of_two_triangles_agree)
{
    static const char *const forms[] = {
        "solid a facet\n" FIRST SECOND "endsolid a facet\n",
        "\xEF\xBB\xBFsolid\n" FIRST "endsolid\n\nsolid second\n" SECOND "endsolid",
        "SOLID\r\nFACET NORMAL nan -1.#IND00 0\r\nOUTER LOOP\r\nVERTEX 0 0 0\r\nVERTEX\t+1 0 0\r\n"
        "VERTEX 0 1,5 0\r\nENDLOOP\r\nENDFACET\r\n" SECOND "ENDSOLID\r\n",
        VERTICES "f 1 2 3\nf 1 3 4\n",
        "# C:\\\nmtllib a.mtl\no a\n" VERTICES
        "vt 0 0\nvn 0 0 1\ns off\nf 1/1 2/1/1 3//1 # 4\nl 1 2\nf 1 3 4",
        "v 0 0 0 1\nv 1 0 0 0.5 0.5 0.5\nv 0 \\\r\n 1.5 0\nf -3 -2\\\n-1\nv 0 0 -2\nf -4/1 -2/1 "
        "-1/1\n",
        "f 1 2 3\nf 1 3 4\n" VERTICES,
    };
    for (size_t k = 0; k < COUNT_OF(forms); ++k) {
        assert_solid(read_text("solid=yes", forms[k]), 3, 2, TWO);
    }
}

static void store(unsigned char *at, uint32_t bits)
{
    for (unsigned byte = 0; byte < 4; ++byte) {
        at[byte] = (unsigned char)(bits >> 8 * byte);
    }
}

static void assert_bytes_refused(const unsigned char *bytes, size_t size, const char *parts)
{
    packing_data *data = data_with("solid=yes");
    assert_int_equal(packing_data_read_bytes(data, "in", bytes, size), PACKING_ERROR_FORMAT);
    assert_mentions(packing_data_get_error_message(data), parts);
    packing_data_destroy(data);
}

TEST(binary_stl_is_known_by_its_length)
{
    unsigned char bytes[BINARY_SIZE + 1] = "solid part\nfacet normal";
    store(bytes + HEADER - 4, 2);
    for (size_t k = 0; k < COUNT_OF(TWO); ++k) {
        const float value = (float)TWO[k];
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        store(bytes + HEADER + k / 9 * RECORD + 4 * (3 + k % 9), bits);
    }
    for (size_t spare = 0; spare < 2; ++spare) {
        packing_data *data = data_with("solid=yes");
        assert_data_ok(data, packing_data_read_bytes(data, "in", bytes, BINARY_SIZE + spare));
        assert_solid(data, 3, 2, TWO);
    }
    assert_bytes_refused(bytes, BINARY_SIZE - 1, "in: ...claims 2...holds 1...cut short");
    store(bytes + HEADER + RECORD + 16, 0x7FA00000);
    assert_bytes_refused(bytes, BINARY_SIZE, "in: facet 2, at byte 150: y is not finite");
    store(bytes + HEADER - 4, UINT32_MAX);
    assert_bytes_refused(bytes, BINARY_SIZE, "claims 4294967295");
}

/* Triangles that are all wound as the face is, and add up to its area, cover it. */
static void assert_covers(const int (*corners)[2], size_t count, double area)
{
    for (size_t start = 0; start < 2 * count; ++start) {
        const bool backward = start >= count;
        char text[1024] = "f";
        size_t used = 1;
        for (size_t k = 0; k < count; ++k) {
            used += (size_t)snprintf(text + used, sizeof text - used, " %zu",
                                     (start + (backward ? count - k : k)) % count + 1);
        }
        for (size_t k = 0; k < count; ++k) {
            used += (size_t)snprintf(text + used, sizeof text - used, "\nv 7 %d %d", corners[k][0],
                                     corners[k][1]);
        }
        packing_data *data = read_text("solid=yes", text);
        size_t facets = 0;
        const double *p = packing_data_get_solid(data, &facets);
        double sum = 0;
        assert_int_equal(facets, count - 2);
        for (size_t k = 0; k < facets; ++k, p += 9) {
            const double part = ((p[4] - p[1]) * (p[8] - p[2]) - (p[5] - p[2]) * (p[7] - p[1])) /
                                (backward ? -2 : 2);
            assert_true(part > 0);
            sum += part;
        }
        assert_near(sum, area, 0);
        packing_data_destroy(data);
    }
}

TEST(faces_that_are_not_convex_are_covered_from_any_corner)
{
    static const int dart[][2] = {{0, 0}, {2, 1}, {4, 0}, {2, 4}};
    static const int comb[][2] = {{0, 0}, {2, 0}, {5, 0}, {5, 3}, {4, 3}, {4, 1}, {3, 1},
                                  {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
    static const int holed[][2] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0},
                                   {1, 1}, {1, 3}, {3, 3}, {3, 1}, {1, 1}};
    assert_covers(dart, COUNT_OF(dart), 6);
    assert_covers(comb, COUNT_OF(comb), 11);
    assert_covers(holed, COUNT_OF(holed), 12);
}

TEST(tables_of_corners_are_closed)
{
    static const double sides[] = {0, 0, 4.5, 0, 4.5, 0, 0, 3, 0, 3, 0, 0};
    static const char *const forms[] = {
        "0 0\n4.5 0\n0 3\n",
        "x,y\n0,0\n4.5,0\n4.5,0\n0,3\n0,0\n0,0\n",
        "Solid wall\nname;Y [m];X [m]\na;0;0\n\nv;0;4,5\n\nf;3;0\n",
        "x y z\n0 0 1\n4.5 0 1\n0 3 1\n1e-16 -2.4e-16 1\n",
    };
    for (size_t k = 0; k < COUNT_OF(forms); ++k) {
        assert_solid(read_text("solid=yes keep-layout=yes radius=2", forms[k]), 2, 3, sides);
    }
}

TEST(a_ring_ends_at_its_first_corner_or_a_blank_line)
{
    static const double sides[] = {0, 0, 9, 0, 9, 0, 0, 9, 0, 9, 0, 0,
                                   1, 1, 2, 1, 2, 1, 1, 2, 1, 2, 1, 1};
    static const char *const forms[] = {"0,0\n9,0\n0,9\n0,0\n1,1\n2,1\n1,2\n",
                                        "0 0\n9 0\n0 9\n\n# pillar\n1 1\n2 1\n1 2\n1 1\n",
                                        "x,y\r\n0,0\r\n9,0\r\n0,9\r\n,\r\n1,1\r\n2,1\r\n1,2\r\n"};
    for (size_t k = 0; k < COUNT_OF(forms); ++k) {
        packing_data *data = read_text("solid=yes", forms[k]);
        assert_mentions(packing_data_get_notes(data), "2 rings");
        assert_solid(data, 2, 6, sides);
    }
}

TEST(bad_solids_are_refused_by_place)
{
    static const char *const cases[][2] = {
        {"", "in: ...empty"},
        {"solid\nendsolid\n", "in: ...no facets"},
        {"solid\n" FIRST, "in:9:1...cut short"},
        {"solid\n" FIRST "facet normal 0 0 1\nouter loop\nvertex 0 0",
         "in:11:11...no z...cut short"},
        {"solid\n" FACET("0 0 0", "1 nan 0", "0 1 0"), "in:5:12...'nan'"},
        {"solid\n" FIRST FACET("0 0 0", "1 0 0", "0 1 0\nvertex 1 1 1"), "in:14:1...facet 2"},
        {"solid\nfacet\nvertex 0 0 0\nendloop\n", "in:4:1...facet 1...three vertices"},
        {VERTICES "f 1 2 5\n", "in:5:7...'5'...4 vertices"},
        {VERTICES "f 0 1 2\n", "in:5:3...from 1"},
        {"v 0 0 0\nf -1 -2 -3\n" VERTICES, "in:2:6...1 vertices above"},
        {VERTICES "f 1 2 3\nf 1 2\n", "in:6:...2 corners"},
        {VERTICES "v 1 2\nf 1 2 3\n", "in:5:6...no z"},
        {"x,y\n0,0\n4,0\n0,4\n0,0\n1,1\n2,2\n", "in:6:1...2 corners"},
        {"x,y\n0,0\n4,abc\n0,4\n", "in:3:3...'abc'"},
        {"x,y,z\n0,0,0\n4,0,0\n0,4,1\n", "3 axes...STL"},
        {"x,y,r\n0,0,1\n4,0,1\n0,4,1\n", "spheres"},
        {"some words\n", "not STL or OBJ"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); ++k) {
        assert_refused("solid=yes", cases[k][0], cases[k][1]);
    }
}

TEST(a_handle_holds_a_solid_or_spheres)
{
    size_t count = 1;
    packing_data *data = read_text("solid=yes", VERTICES "f 1 2 3\n");
    assert_null(packing_data_get_positions(data));
    assert_int_equal(packing_data_check_output(data, "a.csv", NULL), PACKING_ERROR_STATE);
    assert_int_equal(packing_data_write(data, "a.csv", NULL), PACKING_ERROR_STATE);
    assert_int_equal(packing_data_read_bytes(data, "in", "solid", 5), PACKING_ERROR_FORMAT);
    assert_non_null(packing_data_get_solid(data, NULL));
    assert_data_ok(data, packing_data_set_spheres(data, 2, 1, TWO, TWO));
    assert_null(packing_data_get_solid(data, &count));
    assert_int_equal(count, 0);
    packing_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_forms_of_two_triangles_agree),
        cmocka_unit_test(binary_stl_is_known_by_its_length),
        cmocka_unit_test(faces_that_are_not_convex_are_covered_from_any_corner),
        cmocka_unit_test(tables_of_corners_are_closed),
        cmocka_unit_test(a_ring_ends_at_its_first_corner_or_a_blank_line),
        cmocka_unit_test(bad_solids_are_refused_by_place),
        cmocka_unit_test(a_handle_holds_a_solid_or_spheres),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
