"""Installs Bookland outside the checkout, and follows docs/library.md against each installation.

The library is compiled once, unoptimised, by FetchContent from a git URL, and installed from there.
The Debian package is made of the ordinary build, and only unpacked."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BOOKLAND_BUILD", ROOT / "build")).resolve()
SAMPLES = ["shop.csv", "library.tsv"]
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
FOR_DEVELOPERS = "CMOCKA|Python|benchmark|CXX"


def examples(language):
    page = (ROOT / "docs/library.md").read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)


FIND_PACKAGE, FETCH_CONTENT = examples("cmake")


def run(*command, cwd=None, **variables):
    environment = dict(os.environ, HOME=str(scratch), XDG_DATA_HOME=str(scratch), LC_ALL="C",
                       CFLAGS="")
    environment.update((name, str(value)) for name, value in variables.items())
    done = subprocess.run(command, cwd=cwd or scratch, env=environment, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True, timeout=600)
    if done.returncode:
        raise AssertionError(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def setUpModule():
    """Makes a repository of the working tree, without the tests and benchmarks."""
    global scratch, repository
    folder = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(folder.cleanup)
    scratch = Path(folder.name)
    repository = shutil.copytree(ROOT, scratch / "repository", ignore=shutil.ignore_patterns(
        ".*", "build", "build-*", "tests", "bench"))
    run("git", "init", "--initial-branch=main", cwd=repository)
    run("git", "add", ".", cwd=repository)
    run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "All", cwd=repository)
    for sample in SAMPLES:
        shutil.copy(ROOT / "docs/samples" / sample, scratch)


def project(name, linking):
    """A folder with the C example, and a CMake project that links it both ways."""
    folder = scratch / name
    folder.mkdir()
    (folder / "example.c").write_text(examples("c")[0])
    (folder / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.18)
        project(user C)
        add_executable(example example.c)
        {linking}
        add_executable(example-static example.c)
        target_link_libraries(example-static PRIVATE bookland::static)""")
    return folder


def build(folder, *options):
    run("cmake", "-S", folder, "-B", folder / "build", *options)
    run("cmake", "--build", folder / "build", "--parallel", str(len(os.sched_getaffinity(0))))
    return folder / "build"


def needed(program):
    return set(re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", program)))


def cache_of(folder):
    return dict(re.findall(r"^(\w+):\w+=(.*)", (folder / "CMakeCache.txt").read_text(), re.M))


def matching(pattern, names):
    return [name for name in names if re.search(pattern, name)]


class Examples(unittest.TestCase):
    def assert_examples_work(self, folder, **variables):
        for name, shared in ("example", True), ("example-static", False):
            self.assertEqual(run(folder / name, *SAMPLES, **variables), examples("text")[0])
            self.assertEqual("libbookland.so.1" in needed(folder / name), shared)


class Installation:
    """What must work wherever Bookland is installed, which is `prefix`."""

    def setUp(self):
        (library,) = self.prefix.rglob("libbookland.so.1")
        self.paths = {"LD_LIBRARY_PATH": library.parent,
                      "PKG_CONFIG_PATH": library.parent / "pkgconfig"}

    def test_the_command_does_the_main_job(self):
        rows = run(self.prefix / "bin/bookland", "dedup", *SAMPLES, "--min-sources", "2")
        self.assertEqual(re.findall(r"\d{13}", rows), re.findall(r"\d{13}", examples("text")[0]))
        self.assertIn("Usage", run(self.prefix / "bin/bookland-slurm", "--help"))

    def test_the_package_has_the_version_of_the_library(self):
        version = run("pkg-config", "--modversion", "bookland", **self.paths).strip()
        self.assertIn(f"bookland {version}", run(self.prefix / "bin/bookland", "--version"))
        self.assertRegex(version, r"^\d+\.\d+\.\d+$")

    def test_the_licence_is_there(self):
        self.assertIn((ROOT / "LICENSE").read_text(),
                      (self.prefix / "share/doc/bookland/copyright").read_text())

    def test_pkg_config(self):
        folder = project(self.id(), "")
        run("sh", "-ec", examples("sh")[0], cwd=folder, **self.paths)
        self.assert_examples_work(folder, **self.paths)

    def test_find_package(self):
        folder = project(self.id(), FIND_PACKAGE)
        self.assert_examples_work(build(folder, f"-DCMAKE_PREFIX_PATH={self.prefix}"))

    def test_the_header_suits_strict_c_and_cpp(self):
        folder = project(self.id(), "")
        flags = run("pkg-config", "--cflags", "--libs", "bookland", **self.paths).split()
        for compiler in ["cc", "-std=c99"], ["c++", "-std=c++11", "-x", "c++"]:
            run(*compiler, *STRICT, "example.c", *flags, cwd=folder)
            self.assertEqual(run(folder / "a.out", *SAMPLES, **self.paths), examples("text")[0])

    def test_ctypes(self):
        self.assertEqual(run("python3", "-c", examples("python")[0], **self.paths),
                         "978-0-306-40615-7\n")


class FromGit(Installation, Examples):
    @classmethod
    def setUpClass(cls):
        cls.build = build(project("fetching", FETCH_CONTENT), "-DBOOKLAND_INSTALL=ON",
                          f"-DBOOKLAND_URL={repository.as_uri()}")
        run("cmake", "--install", cls.build, "--prefix", scratch / "first")
        cls.prefix = (scratch / "first").rename(scratch / "moved")

    def test_fetch_content(self):
        self.assert_examples_work(self.build)

    def test_a_parent_project_is_left_alone(self):
        folder = project("parent", FETCH_CONTENT)
        run("cmake", "-G", "Unix Makefiles", "-S", folder, "-B", folder / "build",
            f"-DBOOKLAND_URL={repository.as_uri()}")
        cache = cache_of(folder / "build")
        self.assertEqual(cache["CMAKE_BUILD_TYPE"], "")
        self.assertEqual(matching(f"{FOR_DEVELOPERS}|JEMALLOC|^CPACK|PROJECT_VERSION", cache), [])
        flags = (folder / "build/CMakeFiles/example.dir/flags.make").read_text()
        self.assertRegex(flags, r"C_DEFINES = \s*C_INCLUDES = \S+/include\s*C_FLAGS = \s*$")
        run("cmake", "--install", folder / "build", "--prefix", folder / "prefix")
        self.assertFalse((folder / "prefix").exists())

    def test_a_plain_clone_is_a_release_without_tests_or_benchmarks(self):
        run("git", "clone", repository.as_uri(), "clone")
        run("cmake", "-S", "clone", "-B", "clone/build")
        cache = cache_of(scratch / "clone/build")
        self.assertEqual((cache["CMAKE_BUILD_TYPE"], cache["BOOKLAND_INSTALL"]), ("Release", "ON"))
        self.assertEqual(matching(FOR_DEVELOPERS, cache), [])


class FromDebianPackage(Installation, Examples):
    @classmethod
    def setUpClass(cls):
        run("cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
        (cls.package,) = scratch.glob("package/bookland_*.deb")
        run("dpkg-deb", "--raw-extract", cls.package, "unpacked")
        cls.prefix = scratch / "unpacked/usr"

    def test_it_depends_on_all_that_is_linked_loaded_or_run(self):
        field = run("dpkg-deb", "--field", self.package, "Depends")
        depends = {entry.split()[0] for entry in field.split(",")}
        library = self.paths["LD_LIBRARY_PATH"] / "libbookland.so.1"
        named = set(re.findall(r"lib[\w-]+\.so\.[\d.]+", library.read_bytes().decode("latin-1")))
        self.assertGreater(named - needed(library), {library.name}, "some are loaded by dlopen")
        sonames = (named | needed(self.prefix / "bin/bookland")) - {library.name}
        self.assertEqual([name for name in sonames if not providers(name) & depends], [])
        self.assertIn("python3", depends)

    def test_the_loader_is_told_of_the_library(self):
        self.assertIn("ldconfig", (scratch / "unpacked/DEBIAN/postinst").read_text())


def providers(soname):
    """The names under which the installed packages that hold a library are known."""
    owners = [line.split(": ")[0] for line in run("dpkg", "-S", f"*/{soname}").splitlines()]
    names = run("dpkg-query", "--show", "--showformat=${Package} ${Provides} ", *owners)
    return set(names.replace(",", " ").split())
