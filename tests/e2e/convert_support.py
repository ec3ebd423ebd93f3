"""What the tests of convert share."""
from support import CommandTest, catalogue

OLD, NEW = "0198526636", "9780198526636"
ONLY_13 = "9791090636071"


class ConvertTest(CommandTest):
    def converted(self, content, *arguments, status=0):
        """Also makes sure that a second run changes nothing."""
        self.write("in", content)
        self.bookland("convert", "in", "-o", "out", *arguments, status=status)
        self.bookland("convert", "out", "-o", "again", *arguments, status=status)
        out = (self.folder / "out").read_bytes()
        self.assertEqual((self.folder / "again").read_bytes(), out)
        return out.decode() if isinstance(content, str) else out

    def assert_cells(self, pairs, *arguments):
        self.assertEqual(self.converted(catalogue(*pairs), *arguments), catalogue(*pairs.values()))

    def assert_stays(self, content, *arguments):
        self.assertEqual(self.converted(content, *arguments), content)
