/* The subcommands, and the options that they share. */
#include "command.h"

extern const subcommand cluster_command;
extern const subcommand separate_command;
extern const subcommand settle_command;
extern const subcommand fill_command;
extern const subcommand densest_command;
extern const subcommand check_command;
extern const subcommand convert_command;
extern const subcommand study_command;

/* clang-format off */
const subcommand *const subcommands[] = {
    &cluster_command,
    &separate_command,
    &settle_command,
    &fill_command,
    &densest_command,
    &check_command,
    &convert_command,
    &study_command,
    NULL,
};
/* clang-format on */

static const option input_rows[] = {
    {"radius", "R", "Give every sphere this radius. A file without radii needs it."},
    {"columns", "NAMES", "Name a table's columns, as in id,x,y,z,r; _ is one with no role."},
    {"dimension", "B", "The number of axes. 3 keeps a file whose z are all equal in 3D."},
    {"format", "NAME", "Read as table, xyz, data, dump or xyzd. Default: by content."},
    {"frame", "N", "Which frame to read: 1 is the first, and -1, the default, the last."},
    {"separator", "NAME", "Between a table's cells: comma, semicolon, tab, bar or space."},
    {"decimal", "NAME", "The decimal mark: point or comma."},
    {"encoding", "NAME", "utf-8, utf-16le, utf-16be, utf-32le, utf-32be or windows-1252."},
    {"keep-layout", NULL, "Write the input back as it is, but for coordinates and orientations."},
    {0},
};

static const option container_rows[] = {
    {"box", "X0:X1,Y0:Y1[,Z0:Z1]", "A box with walls, but on periodic axes. inf is no wall."},
    {"cell", "AX,AY,AZ:BX,BY,BZ:CX,CY,CZ",
     "A tilted cell of these edges, at the origin. It is periodic unless --periodic says "
     "otherwise."},
    {"periodic", "AXES", "The periodic axes: some of xyz, or all or none. Default: the file's."},
    {"walls", NULL, "Make walls of the box in the file's header."},
    {"ball", "R", "A round container of this radius about the origin."},
    {"shell", "R1:R2", "The room between two balls about the origin."},
    {"cylinder", "R:H", "A cylinder of this radius and height, standing on the origin."},
    {"inside", "FILE",
     "A solid as the container: a closed STL or OBJ mesh, or in 2D a table of a polygon's "
     "corners."},
    {"outside", "FILE", "Such a solid as an obstacle. May repeat."},
    {"clearance", "C", "The least room between two spheres."},
    {"wall-clearance", "C", "The least room between a sphere and a wall."},
    {0},
};

static const option hold_rows[] = {
    {"pin", "COLUMN", "Hold still the spheres for which this column is true, or not 0."},
    {"lock", "AXES", "Keep these coordinates of every sphere: some of xyz."},
    {0},
};

static const option sphere_rows[] = {
    {"count", "N", "The number of spheres. Default: the length of a list of sizes."},
    {"dimension", "B", "The number of axes. Default: those of the container, or 3."},
    {"radius", "R", "The radius of equal spheres. Default: 0.5."},
    {"sizes", "LAW",
     "Unequal radii: mixture:R1@N1,R2@N2 in proportions by number; uniform:LOW:HIGH; "
     "normal:MEAN:SD[:LOW:HIGH]; lognormal:MEDIAN:SIGMA[:LOW:HIGH]; list:R1,R2 or list:FILE; "
     "diameters:FILE; volumes:FILE; sieve:FILE or "
     "sieve:D1@P1,D2@P2, of openings (diameters) and the percentage of the mass that passes."},
    {"container", "SHAPE",
     "One whose size is derived: periodic, the default; cube or box, with walls; ball; cylinder."},
    {"aspect", "A", "The last axis of a box or a cylinder over its width. Default: 1."},
    {0},
};

static const option shape_rows[] = {
    {"shape", "SHAPE",
     "capsule:L, whose caps' centres are L diameters apart; ellipsoid:A:B[:C], with semi-axes in "
     "radii; "
     "or clump:FILE, a table of spheres about the body's centre. Without numbers a file's columns "
     "give them: "
     "length, or a,b,c; and qw,qx,qy,qz, or in 2D angle. For a mixed file, list the shapes with "
     "commas."},
    {"direction", "X,Y[,Z]",
     "The direction that the bodies' own x axes prefer at the start. Default: x."},
    {"alignment", "S",
     "Their nematic order about it: 0 is isotropic, 1 parallel, and below 0 across it. Default: 1 "
     "with --direction, else 0. "
     "Either option replaces a file's orientations."},
    {0},
};

static const option search_rows[] = {
    {"effort", "E",
     "Trade time for quality: anneal, hop or randomise E times as long. Default: 1."},
    {"seconds", "S", "Search for at most this time; hopping uses all of it."},
    {"iterations", "K", "The same in steps, which gives one result on every run."},
    {0},
};

static const option solver_rows[] = {
    {"set", "NAME=VALUE", "Set a parameter; packing --help lists them. May repeat."},
    {"seed", "S", "The seed of random starts and of broken ties."},
    {"threads", "T", "Default: 0, every core. The result is the same at any count."},
    {0},
};

static const option output_rows[] = {
    {"output", "FILE",
     "Write .csv, .tsv, .txt, .xyz, .data, .dump, .xyzd or .vtk; voxels as .raw or .vti; Gmsh's "
     ".geo; or a picture: .svg or "
     ".html. - is standard output. May repeat."},
    {"output-format", "NAME", "The format, such as xyz or svg, in place of the extension's."},
    {"add", "COLUMNS",
     "Add some of the columns overlap,pressure,contacts,rattler; or type, one for each size."},
    {"voxels", "N", "The voxels along the first axis of .raw and .vti. Default: 100."},
    {"colour", "BY", "Colour pictures by overlap, pressure, type or size. Default: auto."},
    {"chains", NULL, "Draw force chains. Default: in 2D, up to 5000 discs."},
    {"no-chains", NULL, "Draw no force chains."},
    {0},
};

static const option general_rows[] = {
    {"json", NULL, "Print the report as one JSON object."},
    {"quiet", NULL, "Print only errors, and the JSON if asked for."},
    {"help", NULL, "Print the help."},
    {0},
};

const option_group input_options = {"Input", input_rows};
const option_group container_options = {"Container", container_rows};
const option_group hold_options = {"Pins and locks", hold_rows};
const option_group sphere_options = {"New spheres", sphere_rows};
const option_group shape_options = {"Shapes", shape_rows};
const option_group search_options = {"Search", search_rows};
const option_group solver_options = {"Solver", solver_rows};
const option_group output_options = {"Output", output_rows};
const option_group general_options = {"General", general_rows};

const option_group *const shared_groups[] = {
    &input_options,  &container_options, &hold_options,   &sphere_options,  &shape_options,
    &search_options, &solver_options,    &output_options, &general_options, NULL};
