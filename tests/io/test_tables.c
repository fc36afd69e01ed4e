/* Tables as people save them: each is read right, or refused with what would settle it. */
#include "files.h"

#include <stdio.h>
#include <string.h>

#define ROWS "1.5,-2,3,0.25\n-4,5.5,6e-3,0.5\n"
#define SPACED_ROWS "1.5 -2 3 0.25\n-4 5.5 6e-3 0.5\n"

static void assert_the_two_spheres(const packing_data *data, const char *text)
{
    static const double positions[] = {1.5, -2, 3, -4, 5.5, 6e-3};
    bool same = packing_data_get_count(data) == 2 && packing_data_get_dimension(data) == 3;
    for (size_t i = 0; same && i < 6; ++i) {
        same = packing_data_get_positions(data)[i] == positions[i] &&
               packing_data_get_radii(data)[i / 3] == (i < 3 ? 0.25 : 0.5);
    }
    if (!same) {
        fail_msg("misread, noting \"%s\":\n%s", packing_data_get_notes(data), text);
    }
}

TEST(every_form_gives_the_same_spheres)
{
    static const char *const forms[] = {
        "x,y,z,r\n" ROWS,
        ROWS,
        SPACED_ROWS,
        "2\n" SPACED_ROWS,
        "2\nx y z r\n" SPACED_ROWS,
        "\xEF\xBB\xBFx,y,z,r\r\n1.5,-2,3,0.25\r\n-4,5.5,6e-3,0.5\r\n\x1A",
        "x,y,z,r\r1.5,-2,3,0.25\r-4,5.5,6e-3,0.5",
        "x,y,z,r\r\r\n1.5,-2,3,0.25\r\r\n-4,5.5,6e-3,0.5\r\r\n",
        "X ; Y ; Z ; Radius \n1,5;-2;3;0,25\n-4;5,5;6E-03;0,5\n",
        "sep=;\nx;y;z;r\n1.5;-2;3;0.25\n-4;5.5;0.006;0.5\n;;;\n",
        "1,5\t-2\t3\t0,25\n-4\t5,5\t0,006\t0,5\n",
        "1,5 -2 3 0,25\n-4 5,5 0,006 0,5\n",
        "x,y,z,r\n\"1,5\",-2,3,\"0,25\"\n-4,\"5,5\",\"0,006\",\"0,5\"\n",
        "\"# "
        "x\",\"y\",\"z\",\"r\"\n\"1.5\",\"-2\",\"3\",\"0.25\"\n\"-4\",\"5.5\",\"6e-3\",\"0.5\"\n",
        "r,z,y,# x\n0.25,3,-2,1.5\n0.5,6e-3,5.5,-4\n",
        "# x,y,z,r\n" ROWS,
        "# x, y, z, r\n" SPACED_ROWS,
        "#x y z r\n" ROWS,
        "% columns: x y z r\n" SPACED_ROWS,
        "# the x and y of each bead are in mm\n" SPACED_ROWS,
        "x [mm] y [mm] z [mm] r [mm]\n" SPACED_ROWS,
        "X (\xB5m),Y (\xB5m),Z (\xB5m),Radius (\xB5m)\n" ROWS,
        "pos_x_m,pos_y_m,pos_z_m,radius_m\n" ROWS,
        "Center X,Center Y,Center Z,Particle Radius\n" ROWS,
        "x/mm,y/mm,z/mm,D in mm\n1.5,-2,3,0.5\n-4,5.5,6e-3,1\n",
        "Points:0,Points:1,Points:2,radius\n" ROWS,
        "x,y,z,r\nmm,mm,mm,mm\n" ROWS,
        "x,y,z,r\n-,-,-,-\n" ROWS,
        "Centre,,,Size\nx,y,z,r\n" ROWS,
        "Sample 3 of 12\nExported,2024,5\n\nx,y,z,r\n" ROWS,
        "Sample 3 of 12, dry\n\n" ROWS,
        "Packing of glass beads\n" SPACED_ROWS,
        "Box: 10 x 10 x 10\n" SPACED_ROWS,
        "x y z r vx vy vz fx fy\nLower layer\n1.5 -2 3 0.25 0 0 0 0 0\n-4 5.5 6e-3 0.5 0 0 0 0 0\n",
        "1.5; -2; 3; 0.25; x y\n-4; 5.5; 6e-3; 0.5; x y\n",
        "2 spheres in a test box\n" SPACED_ROWS,
        "An \"odd title\nx,y,z,r\n" ROWS,
        "x,y,z,r\nLower layer\n1.5,-2,3,0.25\n\n  \n# note\nLayer 2\n-4,5.5,6e-3,0.5\nEnd of "
        "data\n",
        "x y z r\n1.5 -2 3 0.25 # first\n// note\n-4 5.5 6e-3 0.5\nRows written: 2\n",
        "x,y,z,r\n1.5,-2,3,0.25 # first, of two\nx,y,z,r\n-4,5.5,6e-3,0.5\n",
        "x,y,z,r,\n1.5,-2,3,0.25,\n-4,5.5,6e-3,0.5,\n",
        "x,y,z,r\n1.5,-2,3,0.25,\n-4,5.5,6e-3,0.5\n",
        "x, y, z, r\n1.5, -2, 3, 0.25\n-4,\t5.5,\t6e-3,\t0.5\n",
        "x\t\ty\tz\tr\n1.5\t-2\t\t3\t0.25\n-4\t\t5.5\t6e-3\t\t0.5\n",
        "1.5\t-2\t3\t0.25\n-4 5.5  6e-3 0.5\n",
        "name\tx\ty\tz\tr\ncell 1\t1.5\t-2\t3\t0.25\n\t-4\t5.5\t6e-3\t0.5\n",
        "x,y,z,r,volume,more\n" ROWS,
        "x y z r label\n1.5 -2 3 0.25 \"a,x,y,1,2,b\"\n-4 5.5 6e-3 0.5 c\n",
        "x,y,z,r,remark\n1.5,-2,3,0.25\n-4,5.5,6e-3,0.5,chipped\n",
        "x,y,z,r,remark\n1.5,-2,3,0.25,\"two\nlines\"\n-4,5.5,6e-3,0.5\n",
        ",x,y,z,r\n0,1.5,-2,3,0.25\n1,-4,5.5,6e-3,0.5\n",
        "\"x\" \"y\" \"z\" \"r\"\n\"1\" 1.5 -2 3 0.25\n\"2\" -4 5.5 6e-3 0.5\n",
        "x,y,z,r,g,b,d\n1.5,-2,3,255,0,0,0.5\n-4,5.5,6e-3,0,9,9,1\n",
        "```csv\nx,y,z,r\n" ROWS "```\n",
        "| x | y | z | r |\n|---|---|---|---|\n| 1.5 | -2 | 3 | 0.25 |\n| -4 | 5.5 | 6e-3 | 0.5 "
        "|\n",
        "x,y,z,r\n+1.5\302\240,\342\210\2222,3.,.25\n-4,5.5,6.0D-03,0.5\n",
        "1 1.5 -2 3 0.25\n2 -4 5.5 6e-3 0.5\n",
        "sand 1.5 -2 3 0.25\nclay -4 5.5 6e-3 0.5\n",
    };
    for (size_t i = 0; i < COUNT_OF(forms); ++i) {
        packing_data *data = read_text("", forms[i]);
        assert_the_two_spheres(data, forms[i]);
        packing_data_destroy(data);
    }
}

TEST(wide_encodings_are_read_with_or_without_a_mark)
{
    static const char text[] =
        "x\ty\tz\tr\ttype\r\n1.5\t-2\t3\t0.25\t\xE9\r\n-4\t5.5\t6e-3\t0.5\tb\r\n";
    for (int form = 0; form < 8; ++form) {
        const size_t unit = form & 1 ? 4 : 2;
        unsigned char bytes[4 * sizeof text];
        size_t size = 0;
        for (size_t i = form & 2 ? 1 : 0; i < sizeof text; ++i) {
            const unsigned code = i == 0 ? 0xFEFF : (unsigned char)text[i - 1];
            for (size_t k = 0; k < unit; ++k) {
                bytes[size++] = (unsigned char)(code >> 8 * (form & 4 ? unit - 1 - k : k));
            }
        }
        packing_data *data = data_with("");
        assert_data_ok(data, packing_data_read_bytes(data, "in", bytes, size));
        assert_the_two_spheres(data, text);
        assert_column(data, "type", "\xC3\xA9|b");
        assert_int_equal(packing_data_read_bytes(data, "in", bytes, size - 1),
                         PACKING_ERROR_FORMAT);
        assert_the_two_spheres(data, "after a failed read");
        packing_data_destroy(data);
    }
}

TEST(what_is_ambiguous_is_refused_until_an_option_settles_it)
{
    static const struct {
        const char *text;
        const char *message;
        const char *options;
        const char *result;
    } cases[] = {
        {"0.5 1.5 2\n1.5 0.2 3\n", "--columns x,y,r...--columns x,y,z --radius R", "columns=x,y,r",
         "x,y,radius\n0.5,1.5,2\n1.5,0.2,3\n"},
        {"0.5 1.5 2\n1.5 0.2 3\n", "in:1:1", "radius=1",
         "x,y,z,radius\n0.5,1.5,2,1\n1.5,0.2,3,1\n"},
        {"1 0.5 1.5 2\n2 1.5 0.2 0.3\n", "--columns id,x,y,r...--columns id,x,y,z --radius R",
         "dimension=2", "id,x,y,radius\n1,0.5,1.5,2\n2,1.5,0.2,0.3\n"},
        {"1 0.5 1.5 -2\n2 1.5 0.2 3\n", "id,x,y,z...give --radius", "radius=1",
         "id,x,y,z,radius\n1,0.5,1.5,-2,1\n2,1.5,0.2,3,1\n"},
        {"17 0.5 1.5 2\n5 1.5 0.2 3\n", "--columns id,x,y,r...--columns x,y,z,r", "columns=_,x,y,d",
         "x,y,radius,column_1\n0.5,1.5,1,17\n1.5,0.2,1.5,5\n"},
        {"0.5 1.5 2.5 1\n1.5 0.2 3.5 2\n", "--columns x,y,z,r...--columns x,y,z,_",
         "columns=x,y,z,type radius=1", "x,y,z,radius,type\n0.5,1.5,2.5,1,1\n1.5,0.2,3.5,1,2\n"},
        {"1 1 0.5 1.5 2.5\n2 1 1.5 0.2 3.5\n", "--columns", "columns=id,type,x,y,r",
         "id,x,y,radius,type\n1,0.5,1.5,2.5,1\n2,1.5,0.2,3.5,1\n"},
        {"x,y,mass\n1,2,3\n", "in:1:1...--radius", "radius=0.5", "x,y,radius,mass\n1,2,0.5,3\n"},
        {"a,b,c,Durchmesser\n1,2,3,4\n", "in:1:1...--columns", "columns=x,y,z,d",
         "x,y,z,radius\n1,2,3,2\n"},
        {"# centres and diameters\n0.5 2 3 4\n", "in:1:15...d in place of r", "columns=x,y,z,d",
         "x,y,z,radius\n0.5,2,3,2\n"},
        {"# position and mass\n0.5 2 3 4\n", "in:1:16...--columns", "radius=1",
         "x,y,z,radius,column_4\n0.5,2,3,1,4\n"},
        {"x,y,height,r\n1,2,3,4\n", "'height' may be z", "dimension=2",
         "x,y,radius,height\n1,2,4,3\n"},
        {"x,y,x,r\n1,2,3,4\n", "columns 1...and 3", "columns=_,y,x,r",
         "x,y,radius,column_1\n3,2,4,1\n"},
        {"x [mm],y [mm],r [um]\n1,2,3\n", "'mm' and 'um'", "columns=x,y,r", "x,y,radius\n1,2,3\n"},
        {"x,y,r\nm,m,mm\n1,2,3\n", "'m' and 'mm'", "radius=1", "x,y,radius\n1,2,1\n"},
        {"x;y;r\n1,234;2;3\n", "in:2:1...--decimal", "decimal=point", "x,y,radius\n1234,2,3\n"},
        {"x;y;r\n1.234;2;3\n", "in:2:1...--decimal", "decimal=comma", "x,y,radius\n1234,2,3\n"},
        {"x;y;r\n1.234;2;0,5\n", "in:2:9...--decimal", "decimal=comma", "x,y,radius\n1234,2,0.5\n"},
        {"0,1,2,3\n4.5,5,6,7\n", "only number the columns", "columns=x,y,z,r",
         "x,y,z,radius\n0,1,2,3\n4.5,5,6,7\n"},
        {"particle id x y z type\n7 1 2 3 4\n", "5 cells...6 names", "columns=id,x,y,z,r",
         "id,x,y,z,radius\n7,1,2,3,4\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        assert_refused("", cases[i].text, cases[i].message);
        packing_data *data = read_text(cases[i].options, cases[i].text);
        assert_written(data, "csv", cases[i].result);
        packing_data_destroy(data);
    }
}

TEST(damage_is_refused_with_its_place)
{
    static const char *const cases[][2] = {
        {"", "in: ...empty"},
        {"just words\n", "in:1:1: no spheres"},
        {"x,y,z,r\n", "no spheres"},
        {"x,y,z,r\n" ROWS "1,abc,3,4\n", "in:4:3: column 2 (y): 'abc' is not a number"},
        {"x,y,z,r\n" ROWS "1,,3,4\n", "in:4:3: column 2 (y) is empty"},
        {"x,y,z,r\n" ROWS "1,2,3,-4\n", "in:4:7...negative"},
        {"x,y,z,r\n" ROWS "1,2,inf,4\n", "in:4:5...not finite"},
        {"x,y,z,r\n" ROWS "1,2,1e999,4\n", "in:4:5"},
        {"x,y,z,r\n" ROWS "0x10,2,3,4\n", "in:4:1"},
        {"x,y,z,r\n" ROWS "1,2,3,4\033[0m\n", "'4?[0m'"},
        {"x,y,z,r\n#DIV/0!,2,3,4\n" ROWS, "in:2:1"},
        {"x,y,z,r\n#####,2,3,4\n" ROWS, "in:2:1"},
        {"x,y,z,r\nNaN,NaN,NaN,NaN\n" ROWS, "in:2:1"},
        {"x,y,z,r\n" ROWS "a,b,c,d\n", "in:4:1"},
        {"x,y,z,r\n" ROWS "1 2 3 4\n", "in:4:"},
        {"x,y,z,r\n" ROWS "1,2,3\n", "in:4:6...3 cells"},
        {"x,y,z,r\n" ROWS "1,5,2,3,4\n", "in:4:9...5 cells"},
        {"x,y,z,r,remark\n" ROWS "1,5,2,3,4\n", "in:4:9"},
        {"x,y,r\n1,5,2,5,0,5\n", "decimal comma"},
        {"x,y,z,r\n" ROWS "y,x,z,r\n" ROWS, "in:4:1...one header"},
        {"# x,y,z,r\n" ROWS "# x,y,z,d\n" ROWS, "in:4:3...one header"},
        {"1,2,3,4\nx,y,z,r\n" ROWS, "in:1:1...looks like a row"},
        {"id,x,y,r\n1,2,3,4\nTotal,2,3,4\n", "in:3:1...summary"},
        {"x,y,r,t\n1,2,3,\"\n4,5,6,\"\n", "in:2:7...quote"},
        {"x,y,z,r,t\n"
         "1,2,3,4,a\n"
         "1,2,3,4",
         "cut short"},
        {"t,x,y,r\nfine sand,1,2,3\nfine s", "in:3:"},
        {"x,y,z,r\n" ROWS "-", "in:4:"},
        {"x,y,z,r\n" ROWS "1,2,3,0.", "cut short"},
        {"x,z,r\n1,2,3\n", "no column is named y"},
        {"3\n" SPACED_ROWS, "announces 3 spheres, but 2 follow"},
        {"1.5 2\n" SPACED_ROWS, "in:2:"},
        {"1.5\n" SPACED_ROWS, "in:1:1"},
        {"n/a,abc,3,4\n" ROWS, "in:1:1"},
        {"1.5,abc,3,0.4\n" ROWS, "in:1:5"},
        {"one,two,three,0.4\n" ROWS, "in:1:1"},
        {"\x1F\x8B\x08 packed", "gzip"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        assert_refused("", cases[i][0], cases[i][1]);
    }
}

TEST(grouped_thousands_are_read_where_they_are_plain)
{
    static const char *const forms[] = {"x,y,r\n\"-1,234.5\",2,0.5\n", "x;y;r\n-1.234,5;2;0,5\n",
                                        "x;y;r\n-1'234.5;2;0.5\n",
                                        "x;y;r\n-1\302\240234,5;2;0,5\n"};
    for (size_t i = 0; i < COUNT_OF(forms); ++i) {
        packing_data *data = read_text("", forms[i]);
        assert_written(data, "csv", "x,y,radius\n-1234.5,2,0.5\n");
        packing_data_destroy(data);
    }
}

TEST(what_was_assumed_is_noted)
{
    static const char *const cases[][3] = {
        {"", "0 0 0 0.5\n1 0 0 0.5\n", "assumed --columns x,y,z,r\n"},
        {"", SPACED_ROWS, "assumed --columns x,y,z,r\n"},
        {"", "x,y,z,r\n" ROWS "The end\n", "line 4: 'The end'"},
        {"", "x,y,z,r\n#1,2,3,4\n" ROWS, "numbers in a comment on line 2"},
        {"", "x,y,r,type\n1,2,3,gr\xE8s\n", "Windows-1252"},
        {"", "x,y,r\n1,2,3", "no line end"},
        {"radius=2", "x,y,r\n1,2,3\n", "--radius 2 replaces the column 'r'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        packing_data *data = read_text(cases[i][0], cases[i][1]);
        assert_mentions(packing_data_get_notes(data), cases[i][2]);
        packing_data_destroy(data);
    }
    packing_data *clean = read_text("", "x,y,z,r\n" ROWS);
    assert_string_equal(packing_data_get_notes(clean), "");
    packing_data_destroy(clean);
}

TEST(flat_data_is_two_dimensional_and_keeps_its_z)
{
    static const char text[] = "x,y,z,r\n1,2,7.5,1\n3,4,7.5,1\n";
    packing_data *data = read_text("", text);
    assert_int_equal(packing_data_get_dimension(data), 2);
    assert_mentions(packing_data_get_notes(data), "every z is 7.5");
    assert_data_ok(data, packing_data_set_positions(data, 2, (const double[]){5, 6, 7, 8}));
    assert_written(data, "csv", "x,y,z,radius\n5,6,7.5,1\n7,8,7.5,1\n");
    packing_data_destroy(data);
    data = read_text("dimension=3", text);
    assert_int_equal(packing_data_get_dimension(data), 3);
    packing_data_destroy(data);
    assert_refused("dimension=2", "x,y,z,r\n" ROWS, "--dimension is 2");
}

TEST(text_stays_text)
{
    packing_data *data = read_text("", "x;y;r;=head;type;mass\n1;2;0,5;=1+1;a,\"b\";-1,5\n"
                                       "3;4;0,5;@cmd;-x;2\n");
    assert_written(data, "csv",
                   "x,y,radius,'=head,type,mass\n1,2,0.5,'=1+1,\"a,\"\"b\"\"\",-1.5\n"
                   "3,4,0.5,'@cmd,'-x,2\n");
    packing_data *again = read_path("", "written");
    assert_column(again, "=head", "=1+1|@cmd");
    assert_column(again, "type", "a,\"b\"|-x");
    packing_data_destroy(again);
    packing_data_destroy(data);
}

TEST(limits_are_stated)
{
    enum { SIZE = (1 << 20) + 16 };
    char *text = calloc(SIZE + 1, 1);
    assert_non_null(text);
    memset(text, '1', SIZE);
    assert_refused("", text, "in:1:1...limit of 1048576 bytes");
    for (size_t i = 1; i < 2200; i += 2) {
        text[i] = ',';
    }
    text[2200] = '\0';
    assert_refused("", text, "limit of 1024");
    free(text);
}

TEST(volumes_and_areas_give_sizes_where_nothing_else_does)
{
    static const struct {
        const char *options, *text;
        double radius;
    } cases[] = {
        {"", "x,y,z,area,volume\n0,0,0,1,33.510321638291124\n", 2},
        {"", "x;y;Vol\n0;0;33,510321638291124\n", 2},
        {"", "x_um,y_um,z_um,Volume (\xC2\xB5m\xC2\xB3)\n0,0,0,33.510321638291124\n1,0,0,1\n", 2},
        {"", "x,y,volume,area\n0,0,1,28.274333882308138\n", 3},
        {"", "x,y,z,area_mm2\n0,0,0,28.274333882308138\n1,0,0,1\n", 3},
        {"", "x,y,z,x4,volume\n0,0,0,0,78.95683520871486\n", 2},
        {"columns=x,y,z,volume", "0 0 0 33.510321638291124\n", 2},
        {"", "x,y,volume,d\n0,0,-1,8\n", 4},
        {"radius=5", "x,y,volume\n0,0,none\n", 5},
    };
    for (size_t k = 0; k < COUNT_OF(cases); ++k) {
        packing_data *data = read_text(cases[k].options, cases[k].text);
        assert_near(packing_data_get_radii(data)[0], cases[k].radius, 1e-15);
        packing_data_destroy(data);
    }
    packing_data *data = read_text("", "x,y,z,volume\n0,0,0,2.50e3\n1,1,1,0\n");
    assert_mentions(packing_data_get_notes(data), "radii...volumes...'volume'");
    assert_column(data, "volume", "2.50e3|0");
    packing_data_destroy(data);
    assert_refused("", "x,y,z,volume\n0,0,0,-1\n", "in:2:7...negative");
    assert_refused("", "x,y,z,volume\n0,0,0,1\n1,1,1,\n", "in:3:7...empty");
    assert_refused("", "x,y,z,area\n0,0,0,1\n1,1,1,1\n", "only in 2D");
    assert_refused("", "x,y,z,volume_fraction\n0,0,0,1\n", "--radius");
    assert_refused("", "x [mm],y [mm],volume [um^3]\n0,0,1\n", "different units");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_spheres),
        cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(what_is_ambiguous_is_refused_until_an_option_settles_it),
        cmocka_unit_test(damage_is_refused_with_its_place),
        cmocka_unit_test(grouped_thousands_are_read_where_they_are_plain),
        cmocka_unit_test(what_was_assumed_is_noted),
        cmocka_unit_test(flat_data_is_two_dimensional_and_keeps_its_z),
        cmocka_unit_test(text_stays_text),
        cmocka_unit_test(limits_are_stated),
        cmocka_unit_test(volumes_and_areas_give_sizes_where_nothing_else_does),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
