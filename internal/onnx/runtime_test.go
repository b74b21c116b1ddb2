package onnx_test

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/softsensor/softsensor/internal/onnx"
)

// runtimeVariable names the folder of the npm package onnxruntime-web.
const runtimeVariable = "SOFTSENSOR_ONNXRUNTIME"

// node is the one process that runs all graphs, because its start takes a second.
var node struct {
	command  *exec.Cmd
	requests io.WriteCloser
	answers  *json.Decoder
}

var startNode = sync.OnceValue(func() error {
	folder, err := filepath.Abs(os.Getenv(runtimeVariable))
	if err != nil {
		return err
	}
	// Optimising the WebAssembly would take longer than all the tests.
	command := exec.Command("node", "--liftoff-only", filepath.Join("testdata", "run.js"), folder)
	command.Stderr = os.Stderr
	if node.requests, err = command.StdinPipe(); err != nil {
		return err
	}
	answers, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	node.command, node.answers = command, json.NewDecoder(answers)
	return command.Start()
})

func TestMain(m *testing.M) {
	m.Run()
	if node.command != nil {
		_ = node.requests.Close()
		_ = node.command.Wait() // a crash has already failed a test
	}
}

func needRuntime(t *testing.T) {
	t.Helper()
	if os.Getenv(runtimeVariable) == "" {
		t.Skipf("%s does not name the folder of onnxruntime-web; see docs/onnx.md", runtimeVariable)
	}
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("Node, which runs onnxruntime-web, is not installed")
	}
	if err := startNode(); err != nil {
		t.Fatal(err)
	}
}

type tensor struct {
	Data []byte `json:"data"`
	Dims []int  `json:"dims"`
	Type string `json:"type,omitempty"`
}

func newTensor(rows [][]float64, width int) tensor {
	data := []byte{}
	for _, v := range slices.Concat(rows...) {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return tensor{Data: data, Dims: []int{len(rows), width}}
}

func (x tensor) row(i int) []float64 {
	row := make([]float64, x.Dims[1])
	for j := range row {
		row[j] = math.Float64frombits(binary.LittleEndian.Uint64(x.Data[8*(i*len(row)+j):]))
	}
	return row
}

// run returns the outputs that onnxruntime-web computes.
func run(t *testing.T, file *onnx.File, inputs map[string]tensor) map[string]tensor {
	t.Helper()
	needRuntime(t)
	request := struct {
		Model  []byte            `json:"model"`
		Inputs map[string]tensor `json:"inputs"`
	}{file.Data, inputs}
	if err := json.NewEncoder(node.requests).Encode(request); err != nil {
		t.Fatal(err)
	}
	var answer struct {
		Outputs map[string]tensor
		Error   string
	}
	if err := node.answers.Decode(&answer); err != nil || answer.Error != "" {
		t.Fatalf("onnxruntime-web failed: %v %s", err, answer.Error)
	}
	return answer.Outputs
}
