def log = new File(basedir, 'build.log').text
def message = new File(basedir, 'src/main/java/demo/Smoother.java').path + ':[12] violated: abs(result) <= 1.01'
assert log.contains('[WARNING] ' + message)
assert log.contains('[ERROR] ' + message)

// With every sample at 1 the level is 2 - 2 * 0.95^n, which first passes 1.01 at n = 14.
assert log.contains('after 14 steps')
assert log =~ /\.next\(-?1\.0\);/

def sarif = new File(basedir, 'target/polyinv/report.sarif').text
assert sarif.contains('src/main/java/demo/Smoother.java')
assert sarif.contains('"startLine": 12')
