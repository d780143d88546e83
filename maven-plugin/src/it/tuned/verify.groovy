def log = new File(basedir, 'build.log').text
def proved = 'proved: abs(result) <= 1.01, in demo.Smoother#next(double)'
assert log.count(proved) == 3
assert log.count(proved + ' (stored certificate)') == 2
assert log.contains('polyinv.failOn')

def reports = new File(basedir, 'target/polyinv')
assert reports.list() as Set == ['report.html', 'report.json', 'report.sarif', 'TEST-polyinv.xml', 'certificates', 'audit'] as Set
assert log.contains('0 findings in 1 class with numeric state')
assert new File(reports, 'certificates').list().length == 1
assert new File(reports, 'report.json').text.contains('"status": "proved"')

// Each of polyinv's jars has come from the folder.
def origins = []
new File(localRepositoryPath, 'dev/polyinv').eachFileRecurse { file ->
    if (file.name == '_remote.repositories') origins += file.readLines().grep(~/.*\.jar>.*/)
}
assert origins.size() >= 8 && origins.every { it.endsWith('>folder=') }
