# Runs a program on each test beside this script, and saves its output as NAME.out.
# It exits with 0 if every test passes. LIMIT is the time for one run, in seconds.

$ErrorActionPreference = 'Stop'
[double]$limit = if ($env:LIMIT) { $env:LIMIT } else { 2 }
if ($args.Count -eq 0) {
    [Console]::Error.WriteLine('usage: run.ps1 COMMAND [ARG...], such as: run.ps1 .\solution.exe')
    exit 2
}
[object[]]$found = Get-Command $args[0] -CommandType Application -ErrorAction SilentlyContinue
if (-not $found) {
    [Console]::Error.WriteLine("run.ps1: cannot run $($args[0]). Name a script after its interpreter, as in: python solution.py. Build any other program first, and write .\ before a file in this folder.")
    exit 2
}
[Diagnostics.ProcessStartInfo]$start = @{
    FileName               = $found[0].Path
    Arguments              = ($args | Select-Object -Skip 1 | ForEach-Object { "`"$_`"" }) -join ' '
    WorkingDirectory       = $PWD.ProviderPath
    UseShellExecute        = $false
    RedirectStandardInput  = $true
    RedirectStandardOutput = $true
}

# Returns what the program prints. A run that fails counts as wrong, whatever it had printed.
function Get-Output([string]$path) {
    [Diagnostics.Process]$program = [Diagnostics.Process]::Start($start)
    [Threading.Tasks.Task[string]]$printed = $program.StandardOutput.ReadToEndAsync()
    try {
        $program.StandardInput.Write([IO.File]::ReadAllText($path))
        $program.StandardInput.Close()
    } catch [IO.IOException] {
        # The program has ended without reading its input.
    }
    if (-not $program.WaitForExit([int](1000 * $limit))) {
        $program.Kill()
        return 'Time limit exceeded'
    }
    if ($program.ExitCode -ne 0) {
        return "Crash with exit status $($program.ExitCode)"
    }
    return $printed.Result.Trim()
}

[int]$passed = 0
[IO.FileInfo[]]$tests = Get-ChildItem -LiteralPath $PSScriptRoot -Filter *.in | Sort-Object Name
foreach ($test in $tests) {
    [string]$output = Get-Output $test.FullName
    [string]$answer = [IO.File]::ReadAllText([IO.Path]::ChangeExtension($test.FullName, 'ans')).Trim()
    [IO.File]::WriteAllText([IO.Path]::ChangeExtension($test.FullName, 'out'), "$output`n")
    if ($output -ceq $answer) {
        $passed++
    } else {
        "$($test.Name): expected $answer, got: $($output -replace '\s+', ' ' -replace '^(.{60}).+', '$1' -replace '^$', 'nothing')"
    }
}
"Passed $passed of $($tests.Count) tests."
exit [int]($passed -ne $tests.Count)
